package io.volstream.model.fit.paper;

import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionType;
import java.util.Arrays;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * American prices from a trinomial tree at a flat volatility, as in the paper's section 4.3.
 *
 * <p>The tree gives the premium for early exercise, to which Black's formula adds the European price. A tree's own
 * price would be 0 at strikes beyond its last nodes.
 */
final class TrinomialConversion implements AmericanConversion {
    private static final int STEPS = 60;
    private static final double LEAST_STDEV = 1e-6;
    private static final double MOST_STDEV = 6;
    private static final int MOST_EVALUATIONS = 1000;

    private final double rateTimesTau;

    TrinomialConversion(double rateTimesTau) {
        this.rateTimesTau = rateTimesTau;
    }

    @Override
    public double price(OptionType type, double y, double stdev) {
        double strike = Math.exp(y);
        double intrinsic = type.intrinsic(1, strike);
        // A move is sqrt(3) standard deviations of a step, and is taken a third of the time.
        double move = stdev * Math.sqrt(3.0 / STEPS);
        double discount = Math.exp(-rateTimesTau / STEPS);
        double up = discount / (3 * (1 + Math.exp(move)));
        double down = discount / 3 - up;
        double stay = 2 * discount / 3;
        double[] payoff = new double[2 * STEPS + 1];
        Arrays.setAll(payoff, j -> type.intrinsic(Math.exp((j - STEPS) * move), strike));
        double[] american = payoff.clone();
        double[] european = payoff.clone();
        for (int back = 1; back <= STEPS; back++) {
            for (int j = 0; j <= 2 * (STEPS - back); j++) {
                european[j] = down * european[j] + stay * european[j + 1] + up * european[j + 2];
                american[j] =
                        Math.max(payoff[j + back], down * american[j] + stay * american[j + 1] + up * american[j + 2]);
            }
        }
        if (intrinsic > 0 && american[0] == intrinsic) {
            return intrinsic;
        }
        return Math.max(
                intrinsic,
                Math.exp(-rateTimesTau) * (intrinsic + Black.otmPrice(y, stdev)) + american[0] - european[0]);
    }

    @Override
    public double impliedStdev(OptionType type, double y, double price) {
        double intrinsic = type.intrinsic(1, Math.exp(y));
        if (!(price > intrinsic)) {
            return Double.NaN;
        }
        // The root lies between the volatilities of a European option without and with discounting.
        double undiscounted = Black.impliedStdev(y, price - intrinsic);
        double discounted = Black.impliedStdev(y, price * Math.exp(rateTimesTau) - intrinsic);
        double low = Math.max(LEAST_STDEV, 0.9 * undiscounted);
        double high = discounted > 0 ? 1.1 * discounted : MOST_STDEV;
        UnivariateFunction miss = stdev -> price(type, y, stdev) / price - 1;
        if (!(low < high && miss.value(low) < 0 && miss.value(high) > 0)) {
            return Double.NaN;
        }
        return new BrentSolver(1e-8, 1e-10).solve(MOST_EVALUATIONS, miss, low, high);
    }
}
