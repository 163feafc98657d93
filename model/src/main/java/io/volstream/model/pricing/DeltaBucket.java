package io.volstream.model.pricing;

import java.util.Locale;

/** The pillars of a smile on which vega falls, by rising strike. A delta is N(d1), undiscounted; the money is the future. */
public enum DeltaBucket {
    PUT10,
    PUT25,
    ATM,
    CALL25,
    CALL10;

    /** Returns its name in tables, such as {@code put25}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
