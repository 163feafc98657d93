package io.volstream.model.family;

/** What the calibration did with one quote. Later releases may add outcomes. */
public enum QuoteOutcome {
    USED(false, "used"),
    UPPER_BOUND(false, "an upper bound on the price"),
    REDUNDANT(false, "another quote says the same more precisely"),
    NO_PRICE(false, "no price"),
    NO_TIME_VALUE(true, "no time value"),
    BELOW_INTRINSIC(true, "below intrinsic"),
    ABOVE_MAXIMUM(true, "above the most that the option can pay"),
    CROSSED(true, "crossed"),
    INVALID(true, "a negative or infinite number"),
    OUTLIER(true, "outlier"),
    NO_FUTURE(true, "no future is quoted or implied"),
    OUT_OF_RANGE(true, "strike or future is outside the model's range"),
    EXPIRED(true, "expired or about to"),
    WRONG_UNIT(true, "premium and strike are not in one unit");

    private final boolean rejected;
    private final String description;

    QuoteOutcome(boolean rejected, String description) {
        this.rejected = rejected;
        this.description = description;
    }

    /** Returns whether the quote was found wanting, as opposed to used or not needed. */
    public boolean rejected() {
        return rejected;
    }

    /** Returns the outcome in a few words. */
    public String description() {
        return description;
    }
}
