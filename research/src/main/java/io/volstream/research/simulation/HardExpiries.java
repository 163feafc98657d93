package io.volstream.research.simulation;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionType;
import io.volstream.research.simulation.MarketMaker.Series;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;

/** Quotes the two expiries that are hardest to know: an option of the same day, and a far month with two strikes. */
final class HardExpiries {
    /** The daily options expire at this time, UTC, which is never that of a monthly one. */
    private static final Duration CLOSE = Duration.ofHours(20);

    /** The chance that an option is quoted in a tick: one of the same day near the money, and one of the far month. */
    private static final double BUSY = 0.5;

    private static final double QUIET = 0.05;

    /** The daily options have so many strikes to one of the months, and are quoted so many strikes from the money. */
    private static final int FINER = 5;

    private static final int STRIKES_A_SIDE = 4;

    private final MarketMaker maker;
    private Instant dailyExpiry = Instant.MIN;
    private double dailyStep;
    private Instant farExpiry = Instant.MIN;
    private List<Series> far = List.of();

    HardExpiries(MarketMaker maker) {
        this.maker = maker;
    }

    /** Returns when the next daily options expire. */
    static Instant nextClose(Instant time) {
        return time.minus(CLOSE).truncatedTo(ChronoUnit.DAYS).plus(CLOSE).plus(Duration.ofDays(1));
    }

    /** Returns the first June or December after a month. */
    static YearMonth farMonth(YearMonth last) {
        return last.plusMonths(6 - last.getMonthValue() % 6);
    }

    /** Quotes the daily options. They follow the future, which can leave their strikes behind within minutes. */
    List<MarketEvent> quoteDaily(Level level, Expiry expiry) {
        Commodity commodity = maker.commodity();
        boolean listing = !expiry.expiry().equals(dailyExpiry);
        if (listing) {
            dailyExpiry = expiry.expiry();
            double stdev = level.sheets().get(expiry.sheet()).sigma(0, 0) * Math.sqrt(expiry.tau());
            double unit = commodity.strikeStep / FINER;
            dailyStep = unit * Math.max(1, Math.rint(expiry.future() * stdev / 2 / unit));
        }
        double middle = Math.rint(expiry.future() / dailyStep);
        return maker.quote(
                level,
                expiry,
                IntStream.rangeClosed(-STRIKES_A_SIDE, STRIKES_A_SIDE)
                        .filter(i -> listing || maker.random().nextDouble() < BUSY)
                        .mapToObj(i -> new Series(
                                i < 0 ? OptionType.PUT : OptionType.CALL, commodity.rounded((middle + i) * dailyStep)))
                        .toList());
    }

    /** Quotes the far month's two calls, at and a tenth above the money of their listing. */
    List<MarketEvent> quoteFar(Level level, Expiry expiry) {
        Commodity commodity = maker.commodity();
        boolean listing = !expiry.expiry().equals(farExpiry);
        if (listing) {
            farExpiry = expiry.expiry();
            far = List.of(
                    new Series(OptionType.CALL, commodity.strikeNear(expiry.future())),
                    new Series(OptionType.CALL, commodity.strikeNear(1.1 * expiry.future())));
        }
        return maker.quote(
                level,
                expiry,
                far.stream()
                        .filter(series -> listing || maker.random().nextDouble() < QUIET)
                        .toList());
    }
}
