package io.volstream.publisher.board;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The largest moves from one family of a product to the next.
 *
 * @param volatility of an expiry's Black volatility at the money; 0.01 is a point
 * @param future of a future, as a share of its price plus its shift
 */
public record Jumps(double volatility, double future) {
    /** How long a jump is told of: long enough that no usual interval between scrapes can miss it. */
    public static final Duration WINDOW = Duration.ofMinutes(5);

    static final Jumps NONE = new Jumps(0, 0);

    /** In its last week an option's volatility swings with each tick and each weekend, and would raise false alarms. */
    private static final double LEAST_TAU = 7 / 365.0;

    /** Returns the largest moves among the expiries that two families share. */
    static Jumps between(Family before, Family after) {
        Map<List<Object>, Expiry> earlier = new HashMap<>();
        before.currentLevel().expiries().forEach(one -> earlier.put(List.of(one.contract(), one.expiry()), one));
        Jumps largest = NONE;
        for (Expiry now : after.currentLevel().expiries()) {
            Expiry then = earlier.get(List.of(now.contract(), now.expiry()));
            if (then != null) {
                largest = largest.max(new Jumps(
                        now.tau() < LEAST_TAU ? 0 : size(atTheMoney(now) - atTheMoney(then)),
                        size((now.future() - then.future()) / (then.future() + then.shift()))));
            }
        }
        return largest;
    }

    private static double atTheMoney(Expiry expiry) {
        return expiry.findSmile().map(smile -> smile.volAt(expiry.future())).orElse(Double.NaN);
    }

    private static double size(double move) {
        return Double.isFinite(move) ? Math.abs(move) : 0;
    }

    private Jumps max(Jumps other) {
        return new Jumps(Math.max(volatility, other.volatility), Math.max(future, other.future));
    }

    /** One product's largest jumps within the window, by the ten seconds in which they came. Not thread-safe. */
    static final class Recent {
        private final NavigableMap<Long, Jumps> slots = new TreeMap<>();

        void add(Jumps jumps, Instant received) {
            slots.headMap(slotOf(received.minus(WINDOW))).clear();
            slots.merge(slotOf(received), jumps, Jumps::max);
        }

        Jumps largest(Instant now) {
            return slots.tailMap(slotOf(now.minus(WINDOW))).values().stream().reduce(NONE, Jumps::max);
        }

        private static long slotOf(Instant time) {
            return time.getEpochSecond() / 10;
        }
    }
}
