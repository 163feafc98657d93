package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.market.YearFraction;
import io.volstream.model.response.Passage;
import java.time.Instant;

/** What the expiries of one update share: its times and clock, its shift, and what has been learnt before it. */
final class Step {
    final Instant now;
    final double shift;
    final SpotResponse response;
    final SmileMoves moves;

    /** The stated relative noise of single prices, or 0. */
    final double relativeNoise;

    private final TradingClock clock;

    Step(Instant now, TradingClock clock, double shift, SpotResponse response, SmileMoves moves, double relativeNoise) {
        this.now = now;
        this.clock = clock;
        this.shift = shift;
        this.response = response;
        this.moves = moves;
        this.relativeNoise = relativeNoise;
    }

    /** Returns what has happened to an expiry since a time at which its future was at a price. */
    Passage since(Instant then, double future, double futureNow, Instant expiry, double stdev) {
        double tau = YearFraction.between(then, expiry);
        return Passage.of(
                clock.days(then, now),
                clock.days(now, expiry),
                YearFraction.between(now, expiry) / tau,
                Math.log((futureNow + shift) / (future + shift)),
                stdev / Math.sqrt(tau));
    }
}
