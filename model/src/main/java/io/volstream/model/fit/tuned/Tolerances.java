package io.volstream.model.fit.tuned;

/**
 * When an update stops. Each is a squared length in standard errors, for one price of the sheet.
 *
 * @param step the last Gauss-Newton step of an exact solve; 0.01 moves each price by a tenth of its noise
 * @param linear the longest step that is taken on trust, with no solve to confirm it
 * @param balance the move that a level may leave unmade when its neighbours have moved
 * @param drift how far a level may go by its stored curvature before it is solved exactly again
 */
record Tolerances(double step, double linear, double balance, double drift) {
    static final Tolerances WARM = new Tolerances(0.002, 0, 0.001, 0.03);

    /** For a carried surface, whose next update goes on where this one stops. Looser, it falls behind a ticking market by several basis points. */
    static final Tolerances TRACKING = new Tolerances(0.2, 100, WARM.balance, WARM.drift);

    /** For a solve on a new plan, where a few more steps add little to the cost. */
    static final Tolerances PLANNED = new Tolerances(2e-4, 0, WARM.balance, WARM.drift);

    static final Tolerances COLD = new Tolerances(1e-5, 0, 1e-5, 1e-3);
}
