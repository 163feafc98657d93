package io.volstream.model.fit.tuned;

/**
 * When a level's solve stops. Each is a squared length in standard errors, for one price of the sheet.
 *
 * @param step the last Gauss-Newton step of an exact solve; 0.01 moves each price by a tenth of its noise
 * @param linear the longest step that is taken on trust, with no solve to confirm it
 */
public record Tolerances(double step, double linear) {
    /** For a level that may stand for days as it is left. */
    public static final Tolerances WARM = new Tolerances(0.002, 0);

    /** For a solve from nothing, which is the standard that the others are held to. */
    public static final Tolerances COLD = new Tolerances(1e-5, 0);

    /** For a carried surface, whose next update goes on where this one stops. Looser, it falls behind a ticking market by several basis points. */
    static final Tolerances TRACKING = new Tolerances(0.2, 100);

    /** For a solve on a new plan, where a few more steps add little to the cost. */
    static final Tolerances PLANNED = new Tolerances(2e-4, 0);
}
