package io.volstream.model.kernel.black;

/**
 * Undiscounted Black prices of out-of-the-money options, divided by the future, and their inverse.
 *
 * <p>Here y = log(K / F) and stdev = sigma sqrt(tau). With h = |y| / stdev, t = stdev / 2 and the Mills ratio M, a
 * call is worth phi(h - t) (M(h - t) - M(h + t)), a form that keeps its relative accuracy in the far wings. A put is
 * worth exp(y) times the call at -y.
 */
public final class Black {
    /** The d1 of an option of 2 delta. Nearer the money than this, quotes are liquid and smiles are published. */
    public static final double TWO_DELTA = 2.054;

    private static final double PHI_0 = 1 / Math.sqrt(2 * Math.PI);

    private static final double UNDERFLOW_DISTANCE = 39;
    private static final int MAX_ITERATIONS = 100;

    /** A relative step after which the fourth-order iteration is within about 1e-13 of the root. */
    private static final double LAST_STEP = 5e-4;

    private Black() {}

    /** Returns the price of the call if y is 0 or more, else of the put; 0 if stdev is not positive. */
    public static double otmPrice(double y, double stdev) {
        return otmPrice(y, stdev, vega(y, stdev));
    }

    /** Returns the same from its {@link #vega}, which is the dearer part. */
    public static double otmPrice(double y, double stdev, double vega) {
        double h = Math.abs(y) / stdev;
        double t = stdev / 2;
        if (stdev <= 0 || h - t > UNDERFLOW_DISTANCE) {
            return 0;
        }
        return t - h > 1 ? Math.exp(Math.min(y, 0)) - vega * millsSum(h, t) : vega * millsDifference(h, t);
    }

    /** Returns the delta of a call (sign 1) or put (sign -1) over its vega. */
    public static double deltaOverVega(int sign, double y, double stdev) {
        return sign * Mills.ratio(sign * (y / stdev - stdev / 2));
    }

    /** Returns the derivative by stdev of the price of the call or the put. */
    public static double vega(double y, double stdev) {
        if (stdev <= 0) {
            return y == 0 ? PHI_0 : 0;
        }
        double d1 = stdev / 2 - y / stdev;
        return PHI_0 * Math.exp(-0.5 * d1 * d1);
    }

    /** Returns the stdev that gives a price, or NaN unless the price is above 0 and below min(1, exp(y)). */
    public static double impliedStdev(double y, double otmPrice) {
        double x = Math.abs(y);
        double growth = Math.exp(x / 2);
        double call = y < 0 ? otmPrice * growth * growth : otmPrice;
        if (!(call > 0 && call < 1 && x < Double.POSITIVE_INFINITY)) {
            return Double.NaN;
        }
        if (call <= 0.5) {
            return solve(x, Math.log(call), false, NormalGuess.stdev(x, call / growth));
        }
        double logRest = Math.log(1 - call);
        double d1 = Math.sqrt(-2 * logRest) - 0.6;
        return solve(x, logRest, true, d1 + Math.sqrt(d1 * d1 + 2 * x));
    }

    /** Householder's method, kept in a bracket, on the log of the call or of what it lacks to its upper bound. */
    private static double solve(double x, double logTarget, boolean fromAbove, double guess) {
        double low = 0;
        double high = Double.POSITIVE_INFINITY;
        double s = guess;
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            double h = x / s;
            double t = s / 2;
            double mills = fromAbove ? millsSum(h, t) : millsDifference(h, t);
            double miss = Math.log(PHI_0 * mills) - 0.5 * (h - t) * (h - t) - logTarget;
            // Derivatives are by the relative change of s; the second and third are divided by the first.
            double first = fromAbove ? -s / mills : s / mills;
            double vegaSlope = h * h - t * t;
            double second = vegaSlope - first;
            double third = vegaSlope * (vegaSlope - 3 * first) - 3 * h * h - t * t + 2 * first * first;
            double newton = -miss / first;
            double step = newton * (1 + 0.5 * second * newton) / (1 + newton * (second + third * newton / 6));
            if (Math.abs(newton) * (1 + t) < LAST_STEP) {
                return s + s * step;
            }
            if ((miss < 0) != fromAbove) {
                low = s;
            } else {
                high = s;
            }
            double next = s + s * (step * newton > 0 ? step : newton);
            s = next > low && next < Math.min(high, 4 * s) ? next : Math.min(2 * s, (low + high) / 2);
        }
        return s;
    }

    /** Returns M(h - t) - M(h + t), by its series in t where the subtraction would lose digits. */
    private static double millsDifference(double h, double t) {
        if (t > 0.02) {
            return Mills.ratio(h - t) - Mills.ratio(h + t);
        }
        double m0 = Mills.ratio(h);
        double m1 = h * m0 - 1;
        double m2 = h * m1 + m0;
        double m3 = h * m2 + 2 * m1;
        double m4 = h * m3 + 3 * m2;
        double m5 = h * m4 + 4 * m3;
        double m6 = h * m5 + 5 * m4;
        double m7 = h * m6 + 6 * m5;
        double t2 = t * t;
        return -2 * t * (m1 + t2 * (m3 * (1.0 / 6) + t2 * (m5 * (1.0 / 120) + t2 * m7 * (1.0 / 5040))));
    }

    private static double millsSum(double h, double t) {
        return Mills.ratio(t - h) + Mills.ratio(t + h);
    }
}
