package io.volstream.risk.shock;

import io.volstream.model.family.Expiry;
import java.time.Instant;
import java.util.function.DoubleUnaryOperator;

/** Where a market goes. What a shock does not name is held: each future, and Black's volatility at each strike. */
public interface Shock {
    /** Returns the time after the shock, given that before. */
    default Instant time(Instant before) {
        return before;
    }

    /** Returns the new price of a future that has some years left. A spot without a name is {@code Fixing.SPOT}. */
    default double future(String contract, double maturity, double price) {
        return price;
    }

    /** Returns an expiry that has its new time and future, with its new shift too. */
    default Expiry terms(Expiry moved) {
        return moved;
    }

    /** Returns whether an expiry's smile would change even if its future and the time did not. */
    default boolean movesSmile(Expiry expiry) {
        return false;
    }

    /** Returns whether the smiles' fine detail stays at its strikes, and does not move with the future. */
    default boolean stickyStrike() {
        return true;
    }

    /** Returns the undiscounted time value that is wanted at each strike of a moved expiry, or NaN for no wish. */
    default DoubleUnaryOperator timeValue(QuotedSmile before, Expiry moved) {
        return before.timeValue(moved, (strike, vol) -> vol);
    }
}
