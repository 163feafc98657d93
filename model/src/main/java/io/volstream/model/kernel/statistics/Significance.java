package io.volstream.model.kernel.statistics;

import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * The bounds by which every step of an update judges a price, in standard deviations. Each is the size that a normal
 * error exceeds with a stated probability.
 */
public final class Significance {
    /** An outlier, at 1 in 15,000: one sound quote in a dozen whole chains of WTI is taken for one. */
    public static final double OUTLIER = exceededWith(1 / 15_000.0);

    /** Two sources of one future's price disagree, at 1 in 370. It costs little to be wrong: the other is nearly as good. */
    public static final double DISAGREEMENT = exceededWith(1 / 370.0);

    /**
     * The multiple of its usual variance against which a market's move is judged. Moves are far from normal: about 1 in
     * 15,000 is four times as large as {@link #OUTLIER} allows.
     */
    public static final double FAT_TAILS = 16;

    /** What is off by this factor is a blunder, such as a slipped digit or a wrong unit, and no noise. Units differ by 8 or more. */
    public static final double MULTIPLE = 2.5;

    /** How far the rate that the market discounts by may be from the given one, as a standard deviation. */
    public static final double RATE_ERROR = 0.005;

    /** In a large move, one month's differs from the next one's by this share of it, as a standard deviation. */
    public static final double APART = 0.5;

    /** A miss of this share of a volatility, 15 bp of 30%, is less than any market's half-spread. However sure it is, nobody could trade it. */
    public static final double UNTRADEABLE = 0.005;

    private Significance() {}

    private static double exceededWith(double probability) {
        return Math.sqrt(2) * InverseErfc.value(probability);
    }
}
