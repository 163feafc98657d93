package io.volstream.risk;

import java.util.Locale;

/** What a row of a report measures. All are for the positions, with their multipliers. Later releases may add more. */
public enum Measure {
    /** The value of a book's trades on one product. */
    VALUE,
    /** The derivative by one future, with Black's volatility held at each strike. */
    DELTA,
    /** The change of that delta. The futures of an average move together for it, and those of a spread alone. */
    GAMMA,
    /** The derivative by both futures of a spread. Twice this and the gammas make the gamma of a parallel move. */
    CROSS_GAMMA,
    /** The change for one point of Black's volatility at one expiry and delta. */
    VEGA,
    /** The change for 0.01 more correlation between two futures. */
    CORRELATION,
    /** The change by the next trading day, with futures and Black's volatilities held. */
    THETA,
    /** The change in one scenario. */
    SCENARIO,
    /** One cause's part of the change since an earlier family. */
    PNL,
    /** The loss in a day that is exceeded with some small probability. A loss is positive. */
    VAR,
    /** The mean loss on the days of that probability. A loss is positive. */
    SHORTFALL;

    /** Returns its name in tables, such as {@code crossGamma}. */
    public String label() {
        return this == CROSS_GAMMA ? "crossGamma" : name().toLowerCase(Locale.ROOT);
    }
}
