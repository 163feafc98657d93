package io.volstream.model.pricing;

import io.volstream.model.pricing.futures.Underlyings;
import java.time.Instant;

/**
 * One term of an Asian's average.
 *
 * @param time when the future is read
 * @param contract which future; if empty, the trade's, or else the front one at that time
 * @param price the price that was fixed, or NaN if it is still to come
 */
public record Fixing(Instant time, String contract, double price) {
    /**
     * Stands for the contract whose price is the spot. A family without a curve does not list a front future whose
     * options have expired, which then follows the sheet of the first expiry.
     */
    public static final String SPOT = Underlyings.SPOT;

    public Fixing {
        if (Double.isInfinite(price)) {
            throw new IllegalArgumentException("the fixing at " + time + " needs a finite price");
        }
    }

    /** Returns a fixing that is still to come. */
    public static Fixing at(Instant time) {
        return new Fixing(time, "", Double.NaN);
    }

    /** Returns a fixing whose price is known. */
    public static Fixing past(Instant time, double price) {
        return new Fixing(time, "", price);
    }

    /** Returns this fixing on a named future. */
    public Fixing withContract(String contract) {
        return new Fixing(time, contract, price);
    }

    /** Returns whether the price is known. */
    public boolean fixed() {
        return !Double.isNaN(price);
    }
}
