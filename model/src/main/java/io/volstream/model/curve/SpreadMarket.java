package io.volstream.model.curve;

import io.volstream.model.family.Curve;
import java.time.Instant;
import java.util.Optional;

/** What the spreads' fit reads of a family's current level, as the pricer would. */
public interface SpreadMarket {
    /** Returns the level's time. */
    Instant asOf();

    /** Returns its curve, whose correlations are historical. */
    Curve curve();

    /** Returns a future until {@code tau} years, or nothing if the level cannot price it. */
    Optional<ImpliedSpread.Leg> findLeg(String contract, double tau);

    /** Returns the discount factor of a payment in {@code tau} years. */
    double discount(double tau);
}
