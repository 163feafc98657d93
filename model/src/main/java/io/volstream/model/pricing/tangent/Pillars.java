package io.volstream.model.pricing.tangent;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.matrix.Interpolation;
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

    /** Returns how much of each pillar's bump a strike feels. They add up to 1. */
    public double[] shares(double strike) {
        int below = Interpolation.below(rising, strike);
        double above = rising[below + 1] > rising[below] ? Interpolation.shareAbove(rising, below, strike) : 0;
        double[] shares = new double[COUNT];
        shares[byStrike[below]] = 1 - above;
        shares[byStrike[below + 1]] = above;
        return shares;
    }
}
