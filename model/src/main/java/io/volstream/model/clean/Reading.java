package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What one well-formed quote says, still in the units of its strike.
 *
 * @param source the quote's index in its chain
 * @param quote the quote
 * @param kind what {@code price} is
 * @param price the single price, the mid, or the bound
 * @param tolerance half the spread, or one tick
 */
record Reading(int source, OptionQuote quote, Observation.Kind kind, double price, double tolerance) {
    /** With this many two-sided quotes a chain is live, and its lone last prices are likely to be old. */
    private static final int LIVE = 5;

    private static final Comparator<Reading> BY_STRIKE = (a, b) -> Double.compare(a.strike(), b.strike());

    /** Reads a chain's quotes, sorted by strike, with a verdict on those that say nothing. */
    static Sifted<Reading> of(OptionChain chain, TickSizes ticks) {
        List<Verdict> verdicts = new ArrayList<>();
        List<OptionQuote> quotes = chain.quotes();
        int twoSided = 0;
        for (OptionQuote quote : quotes) {
            twoSided += quote.volatility() == null && quote.bid() > 0 && quote.ask() >= quote.bid() ? 1 : 0;
        }
        List<Reading> readings = new ArrayList<>(quotes.size());
        for (int i = 0; i < quotes.size(); i++) {
            OptionQuote quote = quotes.get(i);
            double tick = quote.volatility() == null ? ticks.of(quote.style()) : quote.tick();
            Optional<QuoteOutcome> unpriced = VolatilityPrices.findFault(quote, chain);
            if (unpriced.isPresent()) {
                verdicts.add(new Verdict(i, unpriced.get()));
            } else if (!Double.isFinite(quote.strike())
                    || invalid(quote.bid())
                    || invalid(quote.ask())
                    || invalid(quote.price())) {
                verdicts.add(new Verdict(i, QuoteOutcome.INVALID));
            } else if (quote.ask() > 0 && quote.bid() > quote.ask()) {
                verdicts.add(new Verdict(i, QuoteOutcome.CROSSED));
            } else if (quote.ask() > 0 && quote.bid() > 0) {
                double half = Math.max(quote.ask() - quote.bid(), tick) / 2;
                readings.add(new Reading(i, quote, Observation.Kind.MID, (quote.bid() + quote.ask()) / 2, half));
            } else if (quote.ask() > 0 && (twoSided >= LIVE || !(quote.price() > 0 && quote.price() <= quote.ask()))) {
                readings.add(
                        new Reading(i, quote, Observation.Kind.BOUND, quote.ask(), Math.max(tick, quote.ask() / 10)));
            } else if (!(quote.price() > 0)) {
                verdicts.add(new Verdict(i, QuoteOutcome.NO_PRICE));
            } else if (twoSided >= LIVE) {
                verdicts.add(new Verdict(i, QuoteOutcome.REDUNDANT));
            } else if (quote.price() < 1.5 * tick) {
                // Exchanges settle a worthless option at one tick.
                readings.add(new Reading(i, quote, Observation.Kind.BOUND, 1.5 * tick, tick));
            } else {
                readings.add(new Reading(i, quote, Observation.Kind.SINGLE, quote.price(), tick));
            }
        }
        readings.sort(BY_STRIKE);
        return new Sifted<>(readings, verdicts);
    }

    private static boolean invalid(double price) {
        return price < 0 || price == Double.POSITIVE_INFINITY;
    }

    double strike() {
        return quote.strike();
    }

    int sign() {
        return quote.type().sign();
    }

    /** Returns the tolerance, which for a single price is at least the tick that the exchange lists. */
    double listedTolerance() {
        return kind != Observation.Kind.MID && quote.tick() > tolerance ? quote.tick() : tolerance;
    }

    boolean isBound() {
        return kind == Observation.Kind.BOUND;
    }

    /** Returns the standard deviation of a value that is uniform within the spread, or within the rounding. */
    double noise() {
        return tolerance / Math.sqrt(kind == Observation.Kind.MID ? 3 : 12);
    }

    /** Returns the quote's time in milliseconds, or the latest possible if it is as new as its surface. */
    long time() {
        Instant time = quote.time();
        return time == null ? Long.MAX_VALUE : time.toEpochMilli();
    }
}
