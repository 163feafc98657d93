package io.volstream.model.kernel.american;

/** The range and size of the {@link Tables}, and the maps from each quantity to the interval from -1 to 1. */
final class Axes {
    static final double MIN_RATE = 1e-6;
    static final double MAX_RATE = 2;
    static final double MAX_STDEV = 10;
    static final double MAX_SHRUNK_STDEV = 1.5;

    /** Out of the money, strikes beyond this many standard deviations count as this many. */
    static final double MAX_DISTANCE = 30;

    /** About half of the strike axis lies within this many standard deviations, where the tables bend most. */
    private static final double HALF_DISTANCE = 3;

    /** The ranges of stdev that have tables of their own: below and above {@link #PANEL_SPLIT}. */
    static final int PANELS = 2;

    static final double PANEL_SPLIT = 1.5;

    // The number of terms along each axis.
    static final int RATES = 20;
    static final int STDEVS = 18;
    static final int STRIKES = 32;
    static final int SHRUNK_STDEVS = 12;
    static final int SHRUNK_STRIKES = 20;

    private static final double MIN_RATE_ROOT = eighthRoot(MIN_RATE);
    private static final double MAX_RATE_ROOT = eighthRoot(MAX_RATE);

    private Axes() {}

    /** The boundary recedes like sqrt(-log(rate)), which a high root of the rate resolves. */
    static double rate(double rate) {
        return 2 * (eighthRoot(rate) - MIN_RATE_ROOT) / (MAX_RATE_ROOT - MIN_RATE_ROOT) - 1;
    }

    static int panelOf(double stdev) {
        return stdev <= PANEL_SPLIT ? 0 : 1;
    }

    static double panelStdev(int panel, double stdev) {
        return 2 * (panel == 0 ? stdev / PANEL_SPLIT : (stdev - PANEL_SPLIT) / (MAX_STDEV - PANEL_SPLIT)) - 1;
    }

    static double shrunkStdev(double stdev) {
        return stdev * (2 / MAX_SHRUNK_STDEV) - 1;
    }

    /** Maps y of 0 or more. */
    static double outOfTheMoney(double y, double stdev) {
        double capped = Math.min(y, MAX_DISTANCE * stdev);
        return 2 * capped * (MAX_DISTANCE + HALF_DISTANCE) / (MAX_DISTANCE * (capped + HALF_DISTANCE * stdev)) - 1;
    }

    private static double eighthRoot(double x) {
        return Math.sqrt(Math.sqrt(Math.sqrt(x)));
    }
}
