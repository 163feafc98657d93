package io.volstream.model.fit.tuned;

/** When a level's solve stops. */
public enum Tolerances {
    /** For a carried surface: one linear step if that meets its own forecast, and otherwise as {@link #WARM}. */
    TRACKING(0.002),
    /** For a level that starts from the last one. */
    WARM(0.002),
    /** For a solve on a new plan, where a few more steps add little to the cost. */
    PLANNED(2e-4),
    /** For a solve from nothing, which is the standard that the others are held to. */
    COLD(1e-5);

    private final double step;

    Tolerances(double step) {
        this.step = step;
    }

    /** Returns the squared length of the last step in standard errors, for one price of the sheet: 0.01 moves each by a tenth of its noise. */
    public double step() {
        return step;
    }
}
