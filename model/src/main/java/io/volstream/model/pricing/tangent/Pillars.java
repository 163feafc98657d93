package io.volstream.model.pricing.tangent;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.pricing.pde.Europeans;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;

/** The strikes of a listed expiry at 10 and 25 delta and at the money, and how a bump at each spreads to other strikes. */
public final class Pillars {
    /** Black's d1 at each, from the put to the call; the money is the future, and has none. */
    private static final double[] D1 = {
        1.2815515655446004, 0.6744897501960817, 0, -0.6744897501960817, -1.2815515655446004
    };

    public static final int COUNT = D1.length;

    /** In a shifted market a put's delta need not fall with its strike, so the search walks out from the money. */
    private static final double STRIDE_IN_STDEVS = 0.25;

    private static final int MAX_STRIDES = 60;

    /**
     * The width over which a fit rounds a corner, over the distance between pillars. It leaves 91% of a bump at the pillar
     * itself, where fits of WTI's and Henry Hub's settlements leave 87% to 95%.
     */
    private static final double ROUNDING = 0.18;

    private final double[] strikes = new double[COUNT];
    /** At a very high volatility a put's pillar lies above the money. */
    private final int[] byStrike;

    private final double[] rising;

    /** Finds an expiry's pillars. One that no strike has lies as many standard deviations of the shifted future away. */
    public Pillars(Expiry expiry, Sheet sheet, Europeans europeans) {
        double scale = expiry.future() + expiry.shift();
        DoubleUnaryOperator strike = y -> expiry.future() + scale * Math.expm1(y);
        DoubleUnaryOperator d1 = y -> {
            double timeValue = scale * europeans.at(sheet, expiry.tau(), y).timeValue();
            return BlackPoint.of(expiry.future(), 0, strike.applyAsDouble(y), timeValue)
                    .d1();
        };
        double implied =
                Black.impliedStdev(0, europeans.at(sheet, expiry.tau(), 0).timeValue());
        double stdev = Double.isNaN(implied) ? 1 : implied;
        for (int pillar = 0; pillar < COUNT; pillar++) {
            double target = D1[pillar];
            double y = target == 0 ? 0 : rootNearZero(at -> d1.applyAsDouble(at) - target, stdev);
            strikes[pillar] = strike.applyAsDouble(Double.isNaN(y) ? -target * stdev : y);
        }
        byStrike = IntStream.range(0, COUNT)
                .boxed()
                .sorted(Comparator.comparingDouble(pillar -> strikes[pillar]))
                .mapToInt(Integer::intValue)
                .toArray();
        rising = Arrays.stream(byStrike).mapToDouble(pillar -> strikes[pillar]).toArray();
    }

    /** Returns the root nearest 0 of a function that falls there, by strides of part of a stdev and then Brent's method, or NaN. */
    public static double rootNearZero(DoubleUnaryOperator miss, double stdev) {
        double stride = STRIDE_IN_STDEVS * stdev;
        double side = Math.signum(miss.applyAsDouble(0));
        for (int i = 1; i <= MAX_STRIDES && side != 0; i++) {
            double outer = side * i * stride;
            double beyond = side * miss.applyAsDouble(outer);
            if (Double.isNaN(beyond)) {
                break;
            }
            if (beyond <= 0) {
                double inner = side * (i - 1) * stride;
                return new BrentSolver(1e-12)
                        .solve(200, miss::applyAsDouble, Math.min(inner, outer), Math.max(inner, outer));
            }
        }
        return side == 0 ? 0 : Double.NaN;
    }

    public double strike(int pillar) {
        return strikes[pillar];
    }

    /**
     * Returns how much of each pillar's bump a strike feels. They add up to 1.
     *
     * <p>The quotes are bumped linearly in strike between pillars, and evenly beyond the outer ones. A kink in a smile is
     * a spike or a hole in the density, so a fit rounds each corner, and these shares are what is left.
     */
    public double[] shares(double strike) {
        double[] shares = new double[COUNT];
        shares[byStrike[0]] = 1;
        for (int k = 1; k < COUNT; k++) {
            double place = (strike - rising[k - 1]) / (rising[k] - rising[k - 1]);
            double ramp = Double.isFinite(place)
                    ? Math.max(0, Math.min(place, 1)) + rounding(place) - rounding(place - 1)
                    : strike > rising[k] ? 1 : 0;
            shares[byStrike[k - 1]] -= ramp;
            shares[byStrike[k]] += ramp;
        }
        return shares;
    }

    /** Returns what a cubic smoothing spline adds to max(x, 0). */
    private static double rounding(double x) {
        double s = Math.abs(x) / ROUNDING;
        return ROUNDING / 4 * Math.exp(-s) * (Math.cos(s) - Math.sin(s));
    }
}
