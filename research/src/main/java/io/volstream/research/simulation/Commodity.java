package io.volstream.research.simulation;

import io.volstream.model.family.Slice;
import io.volstream.model.market.ExerciseStyle;
import java.time.YearMonth;

/** The kinds of market that are simulated: each one's curve, listings and true local volatility. */
enum Commodity {
    /** American options on a curve in backwardation. Puts are dear, and all expiries lie on one sheet. */
    CRUDE(ExerciseStyle.AMERICAN, 8, 100, 0.5, -0.25, -0.8) {
        @Override
        double future(YearMonth delivery, double tau) {
            return 70 + 10 * StrictMath.exp(-0.6 * tau);
        }

        @Override
        double atTheMoney(YearMonth delivery, double tau) {
            return 0.24 + 0.12 * StrictMath.exp(-2 * tau);
        }
    },

    /** European options on a seasonal curve. Calls are dear, and April's total variance is below March's. */
    GAS(ExerciseStyle.EUROPEAN, 10, 1000, 0.05, 0.3, 0.6) {
        @Override
        double future(YearMonth delivery, double tau) {
            return 2.6 + 0.9 * winter(delivery);
        }

        @Override
        double atTheMoney(YearMonth delivery, double tau) {
            return 0.32 + 0.15 * StrictMath.exp(-3 * tau) + 0.22 * winter(delivery);
        }
    };

    private static final int KNOTS = 81;

    final ExerciseStyle style;
    final int expiries;
    final int ticksInOne;
    final double strikeStep;
    private final double skew;
    private final double elasticity;

    Commodity(ExerciseStyle style, int expiries, int ticksInOne, double strikeStep, double skew, double elasticity) {
        this.style = style;
        this.expiries = expiries;
        this.ticksInOne = ticksInOne;
        this.strikeStep = strikeStep;
        this.skew = skew;
        this.elasticity = elasticity;
    }

    /** Returns a future's price while the market stands at its usual level. */
    abstract double future(YearMonth delivery, double tau);

    /** Returns the local volatility at the money while the market stands at its usual level. */
    abstract double atTheMoney(YearMonth delivery, double tau);

    /** Returns a price in whole ticks. */
    double rounded(double price) {
        return Math.rint(price * ticksInOne) / ticksInOne;
    }

    /** Returns the monthly options' strike that is nearest to a price. */
    double strikeNear(double price) {
        return rounded(Math.rint(price / strikeStep) * strikeStep);
    }

    /** Returns whether one sheet holds all expiries; otherwise each has its own. */
    boolean hasOneSheet() {
        return this == CRUDE;
    }

    /** Returns an expiry's slice while the market stands some way, in logarithms, from its usual level. */
    Slice slice(YearMonth delivery, double tau, double move, Wander wander) {
        double usual = atTheMoney(delivery, tau);
        double level = usual * StrictMath.exp(elasticity * move);
        double[] y = new double[KNOTS];
        double[] sigma = new double[KNOTS];
        for (int i = 0; i < KNOTS; i++) {
            double z = (i - (KNOTS - 1) / 2.0) / 8;
            y[i] = z * usual * Math.sqrt(tau + 0.1);
            sigma[i] = level
                    * (1 + skew * StrictMath.tanh(z / 2) + 0.6 * z * z / (z * z + 6))
                    * StrictMath.exp(wander.at(tau, z));
        }
        return Slice.of(tau, y, sigma);
    }

    private static double winter(YearMonth delivery) {
        return switch (delivery.getMonth()) {
            case JANUARY, FEBRUARY -> 1;
            case DECEMBER, MARCH -> 0.85;
            case NOVEMBER -> 0.4;
            default -> 0;
        };
    }
}
