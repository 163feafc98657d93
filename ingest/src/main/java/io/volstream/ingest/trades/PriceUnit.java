package io.volstream.ingest.trades;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.pricing.Instrument;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;

/** Notices a trade that is written in dollars on a family in cents, or the other way. */
final class PriceUnit {
    private static final double CENTS = 100;

    /** A price looks like another unit's if that would put it within this factor of the futures. */
    private static final double NEAR = 2.5;

    /** In its own unit it must be at least this factor from all of them. */
    private static final double FAR = 10;

    private PriceUnit() {}

    /** Returns what looks wrong with a strike or a barrier. A spread's strike is near 0 in any unit, and so may any be where futures go negative. */
    static Optional<String> findDoubt(Instrument instrument, Level level) {
        if (instrument instanceof Instrument.Spread
                || level.expiries().stream().anyMatch(expiry -> expiry.shift() > 0)) {
            return Optional.empty();
        }
        DoubleSummaryStatistics futures =
                level.expiries().stream().mapToDouble(Expiry::future).summaryStatistics();
        return findDoubt("strike", instrument.strike(), futures)
                .or(() -> instrument instanceof Instrument.Barrier option
                        ? findDoubt("barrier", option.barrier(), futures)
                        : Optional.empty());
    }

    private static Optional<String> findDoubt(String what, double price, DoubleSummaryStatistics futures) {
        boolean low = price < futures.getMin() / FAR && isNear(price * CENTS, futures);
        boolean high = price > futures.getMax() * FAR && isNear(price / CENTS, futures);
        return futures.getMin() > 0 && (low || high)
                ? Optional.of("the " + what + " " + price + " looks like " + (low ? "dollars" : "cents")
                        + ", but the family is in " + (low ? "cents" : "dollars") + ", with futures from "
                        + (float) futures.getMin())
                : Optional.empty();
    }

    private static boolean isNear(double price, DoubleSummaryStatistics futures) {
        return price >= futures.getMin() / NEAR && price <= futures.getMax() * NEAR;
    }
}
