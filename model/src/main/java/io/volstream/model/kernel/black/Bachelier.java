package io.volstream.model.kernel.black;

/**
 * The normal model, in which the future's change has a standard deviation stdev in units of price.
 *
 * <p>With h = |K - F| / stdev and the Mills ratio M, the option out of the money is worth stdev phi(h) (1 - h M(h)).
 */
public final class Bachelier {
    private static final double PHI_0 = 1 / Math.sqrt(2 * Math.PI);
    /** The first guess has four digits, and each of Newton's steps doubles them. */
    private static final int STEPS = 3;

    private Bachelier() {}

    /** Returns the stdev at which the option out of the money at K - F has an undiscounted price, or NaN if none has. */
    public static double impliedStdev(double strikeLessFuture, double otmPrice) {
        double distance = Math.abs(strikeLessFuture);
        double ratio = distance / otmPrice;
        if (!(otmPrice > 0 && Double.isFinite(otmPrice) && Double.isFinite(ratio))) {
            return Double.NaN;
        }
        double stdev = ratio > 1e-6 ? distance / NormalGuess.distance(ratio) : otmPrice / PHI_0;
        for (int step = 0; step < STEPS; step++) {
            double h = distance / stdev;
            double share = 1 - h * Mills.ratio(h);
            stdev *= Math.exp(-share * (Math.log(PHI_0 * share * stdev) - h * h / 2 - Math.log(otmPrice)));
        }
        return stdev;
    }

    /** Returns the undiscounted price of the option out of the money at K - F; 0 if stdev is not positive. */
    public static double otmPrice(double strikeLessFuture, double stdev) {
        double h = Math.abs(strikeLessFuture) / stdev;
        return stdev > 0 && h < 40 ? stdev * PHI_0 * Math.exp(-h * h / 2) * (1 - h * Mills.ratio(h)) : 0;
    }
}
