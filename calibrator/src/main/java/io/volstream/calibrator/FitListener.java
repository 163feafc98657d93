package io.volstream.calibrator;

import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;
import io.volstream.schemas.topics.DeadLetter;
import java.time.Duration;

/** Hears of the calibrator's work, on its stream threads and before that work is committed. */
public interface FitListener {
    /** Hears of a family and how long its fit took. */
    void fitted(Family family, Duration time);

    /** Hears of a price surface whose fit was skipped for later quotes. */
    default void skipped(PriceSurface surface) {}

    /** Hears that a product has been reset or removed, or has gone back to before a file. */
    default void forgotten(String product) {}

    /** Hears of a record or a price surface that led to a dead letter. */
    default void refused(DeadLetter letter) {}
}
