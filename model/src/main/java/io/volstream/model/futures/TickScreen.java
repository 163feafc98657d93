package io.volstream.model.futures;

import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.PriceSurface;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds back a future's tick that its neighbours belie, until a second tick agrees. Its options can overrule the held
 * price as they can any other.
 *
 * @param surface the surface, in which each such future still has its last tick
 * @param doubted the ticks that are held back, by contract
 */
public record TickScreen(PriceSurface surface, SortedMap<String, FuturePrice> doubted) {
    /** With no volatility or no neighbour to judge by, only a slipped digit is doubted: this is about the root of ten. */
    private static final double SLIP = 3;

    /** A neighbour is a witness if it has ticked since this long before. Silence for longer says nothing. */
    private static final Duration ALIVE = Duration.ofMinutes(1);

    /** News reaches one month before the next, so even in an instant a spread may move as it does in this many days. */
    private static final double LEAST_DAYS = 0.25;

    /** Screens the ticks of a surface that comes some trading days after the futures were last known. */
    public static TickScreen of(
            PriceSurface surface,
            Map<String, FutureState> last,
            Map<String, FuturePrice> doubtedBefore,
            FutureMoves moves,
            double days) {
        Judge judge = new Judge(surface, last, moves, days);
        SortedMap<String, FuturePrice> doubted = new TreeMap<>();
        for (int i = 0; i < surface.futures().size(); i++) {
            FuturePrice tick = surface.futures().get(i);
            if (judge.doubts(i) && !confirms(tick, doubtedBefore.get(tick.contract()), judge.known(tick))) {
                doubted.put(tick.contract(), tick);
            }
        }
        if (doubted.isEmpty()) {
            return new TickScreen(surface, doubted);
        }
        return new TickScreen(
                surface.withFutures(surface.futures().stream()
                                .map(tick -> doubted.containsKey(tick.contract())
                                        ? judge.known(tick).lastTick(tick)
                                        : tick)
                                .toList())
                        .withChains(surface.chains().stream()
                                .map(chain -> held(chain, doubted.get(chain.contract()), judge))
                                .toList()),
                doubted);
    }

    /** Returns whether a tick is a second one, and nearer to the one that was held back than to the known price. */
    private static boolean confirms(FuturePrice tick, @Nullable FuturePrice first, FutureState known) {
        if (first == null || slips(first.price(), tick.price())) {
            return false;
        }
        boolean second = tick.price() != first.price()
                || (tick.time() != null && first.time() != null && tick.time().isAfter(first.time()));
        return second && Math.abs(tick.price() - first.price()) < Math.abs(tick.price() - known.price());
    }

    private static OptionChain held(OptionChain chain, @Nullable FuturePrice tick, Judge judge) {
        if (tick == null) {
            return chain;
        }
        double price = judge.known(tick).lastTick(tick).price();
        return chain.withFuture(price)
                .withQuotes(chain.quotes().stream()
                        .map(quote -> quote.future() == tick.price() ? quote.withFuture(price) : quote)
                        .toList());
    }

    /** A change of sign is no slip: prices have gone through zero, and a digit does not take them there. */
    private static boolean slips(double from, double to) {
        double ratio = to / from;
        return ratio > SLIP || (ratio >= 0 && ratio < 1 / SLIP);
    }

    private record Judge(PriceSurface surface, Map<String, FutureState> last, FutureMoves moves, double days) {
        FutureState known(FuturePrice tick) {
            return last.getOrDefault(tick.contract(), FutureState.UNKNOWN);
        }

        /** Returns by how much a tick has moved its future; 0 for the one that already stood. */
        private double move(FuturePrice tick) {
            return tick.price() == known(tick).observed()
                    ? 0
                    : tick.price() - known(tick).price();
        }

        boolean doubts(int index) {
            FuturePrice tick = surface.futures().get(index);
            if (!(Math.abs(move(tick)) > 0) || !(tick.price() / known(tick).price() >= 0)) {
                return false;
            }
            boolean belied = false;
            for (int side = -1; side <= 1; side += 2) {
                FuturePrice witness = witness(index, side);
                if (witness != null && bearsOut(witness, tick)) {
                    return false;
                }
                belied |= witness != null;
            }
            return belied || slips(known(tick).price(), tick.price());
        }

        private @Nullable FuturePrice witness(int index, int side) {
            Instant since = timeOf(surface.futures().get(index)).minus(ALIVE);
            for (int i = index + side; i >= 0 && i < surface.futures().size(); i += side) {
                FuturePrice other = surface.futures().get(i);
                if (!timeOf(other).isBefore(since) && Double.isFinite(move(other))) {
                    return other;
                }
            }
            return null;
        }

        private Instant timeOf(FuturePrice tick) {
            return Objects.requireNonNullElse(tick.time(), surface.asOf());
        }

        private boolean bearsOut(FuturePrice witness, FuturePrice tick) {
            double own = move(tick) / moves.daily(tick.contract(), witness.contract());
            double other = move(witness) / moves.daily(witness.contract(), tick.contract());
            if (Double.isNaN(own)) {
                return !slips(known(tick).price(), tick.price())
                        || slips(known(witness).price(), witness.price());
            }
            if (Math.abs(own) <= Math.abs(other)) {
                return true;
            }
            double correlation = moves.correlation(tick.contract(), witness.contract());

            double variance = Significance.FAT_TAILS
                            * (1 - correlation * correlation)
                            * Math.max(LEAST_DAYS, known(tick).age() + days)
                    + Math.pow(Significance.APART * other, 2);
            return Math.abs(own - correlation * other) <= Significance.OUTLIER * Math.sqrt(variance);
        }
    }
}
