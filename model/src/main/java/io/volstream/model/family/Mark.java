package io.volstream.model.family;

import io.volstream.model.market.OptionType;
import java.time.Instant;

/**
 * A volatility that a person has set, as it stands in one family. A number that is not known is NaN.
 *
 * @param contract the underlying future's name
 * @param expiry the option's expiry
 * @param type call or put
 * @param strike the strike, which moves with the future if the mark is by delta or moneyness
 * @param delta the delta that was marked, negative for a put
 * @param moneyness the strike over the future that was marked
 * @param price the price that was marked, which is held as the volatility that it then had
 * @param vol Black's unshifted volatility at the strike; not known where only a shifted one exists
 * @param marketVol what the quotes alone give there; not known if the expiry has none
 * @param time when it was made
 * @param note who made it and why, in their own words
 * @param state whether the surface meets it
 * @param reason why it is refused; otherwise empty
 */
public record Mark(
        String contract,
        Instant expiry,
        OptionType type,
        double strike,
        double delta,
        double moneyness,
        double price,
        double vol,
        double marketVol,
        Instant time,
        String note,
        State state,
        String reason) {
    /** What has become of a mark. Later releases may add states. */
    public enum State {
        /** The surface meets it. */
        MET,
        /** The surface meets it, but the market has moved away since it was made. */
        LEFT_BEHIND,
        /** The surface does not meet it. */
        REFUSED
    }
}
