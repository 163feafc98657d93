package io.volstream.ingest.book;

import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.VolatilityQuote;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** What makes an event unusable whatever the book holds. Doubtful prices are left to the calibration. */
final class EventChecks {
    private static final int LONGEST_NAME = 200;
    private static final String NO_STRIKE = "the strike is not a finite number";
    private static final long DAY = 86_400;
    private static final long FIRST = startOf(LocalDate.of(1900, 1, 1));
    private static final long LAST = startOf(LocalDate.of(10_000, 1, 1));

    private EventChecks() {}

    /** Returns why an event cannot be used, or null. */
    static @Nullable String findFault(MarketEvent event) {
        long time = event.time().getEpochSecond();
        if (!isName(event.product())) {
            return "the product's name must have 1 to 200 characters";
        }
        if (!isTime(time)) {
            return "the time " + event.time() + " is outside the years 1900 to 9999";
        }
        return switch (event.kind()) {
            case OPTION -> findFault((OptionTick) event, time);
            case FUTURE -> findFault((FutureTick) event, time);
            case RATE -> findFault((RateTick) event);
            case SPREAD -> findFault((SpreadTick) event, time);
            case DECISION -> findFault((Decision) event, time);
            case HEARTBEAT -> null;
        };
    }

    private static @Nullable String findFault(OptionTick option, long time) {
        return hasPlace(option.quote()) ? findFault(option.contract(), option.expiry(), time) : NO_STRIKE;
    }

    private static boolean hasPlace(OptionQuote quote) {
        VolatilityQuote vols = quote.volatility();
        return Double.isFinite(quote.strike()) || (vols != null && vols.isRelative());
    }

    private static @Nullable String findFault(SpreadTick spread, long time) {
        if (!isName(spread.contract2()) || spread.contract2().equals(spread.contract())) {
            return "a spread option needs a contract2 of 1 to 200 characters that is not its contract";
        }
        if (spread.quote().volatility() != null) {
            return "a spread option needs a price, since a spread has no Black volatility";
        }
        return hasPlace(spread.quote()) ? findFault(spread.contract(), spread.expiry(), time) : NO_STRIKE;
    }

    private static @Nullable String findFault(Decision decision, long time) {
        OptionQuote option = decision.option();
        ExpiryTime expiry = decision.expiry();
        if (!decision.contract2().isEmpty() && expiry != null && option != null) {
            return findFault(
                    new SpreadTick(
                            decision.product(),
                            decision.time(),
                            decision.contract(),
                            decision.contract2(),
                            expiry,
                            option),
                    time);
        }
        if (decision.contract2().length() > LONGEST_NAME) {
            return "contract2 may have 200 characters";
        }
        return option == null || hasPlace(option) ? findFault(decision.contract(), expiry, time) : NO_STRIKE;
    }

    private static @Nullable String findFault(FutureTick future, long time) {
        return Double.isFinite(future.price())
                ? findFault(future.contract(), future.lastTrade(), time)
                : "the future's price is not a finite number";
    }

    private static @Nullable String findFault(RateTick rate) {
        return rate.tenor() >= 0 && rate.tenor() <= 1000 && Math.abs(rate.rate()) <= 1
                ? null
                : "a rate needs a tenor of 0 to 1,000 years and a value from -1 to 1";
    }

    private static @Nullable String findFault(String contract, @Nullable ExpiryTime expiry, long time) {
        if (!isName(contract)) {
            return "the contract's name must have 1 to 200 characters";
        }
        if (expiry == null) {
            return null;
        }
        long end = expiry instanceof ExpiryTime.At at
                ? at.instant().getEpochSecond()
                : startOf(((ExpiryTime.On) expiry).date());
        if (!isTime(end)) {
            return "the expiry is outside the years 1900 to 9999";
        }
        // Feeds go on printing a contract for some days after it has expired; those quotes just leave.
        return time - end > 30 * DAY
                ? "dated " + Instant.ofEpochSecond(time) + ", long after its expiry at " + Instant.ofEpochSecond(end)
                : null;
    }

    private static boolean isName(String name) {
        return !name.isEmpty() && name.length() <= LONGEST_NAME;
    }

    private static boolean isTime(long seconds) {
        return seconds >= FIRST && seconds < LAST;
    }

    private static long startOf(LocalDate date) {
        return date.atStartOfDay().toEpochSecond(ZoneOffset.UTC);
    }
}
