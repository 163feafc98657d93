package io.volstream.ingest.units;

import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** What some options' prices show of their units. Each estimate is a ratio that is near 1 in a sound file. */
final class UnitEvidence {
    /** Fewer could be a few bad rows. */
    private static final int FEWEST_ESTIMATES = 3;

    /** The falling prices that make a wing. */
    private static final int WING = 4;

    /** In the last days, all but the nearest strike are worth a few ticks, whatever the unit. */
    private static final Duration LAST_DAYS = Duration.ofDays(2);

    /** The options of one expiry at one time. */
    private record Look(String contract, ExpiryTime expiry, Instant time) {}

    private record Chain(double future, NavigableMap<Double, Double> calls, NavigableMap<Double, Double> puts) {}

    /**
     * The median of some estimates, or NaN if there are too few.
     *
     * @param firm whether two thirds of them lie close to it
     */
    record Estimate(double ratio, boolean firm) {
        static final Estimate NONE = new Estimate(Double.NaN, false);

        /** One that is not a positive number counts against the others' firmness, but not towards the median. */
        static Estimate of(double[] all, int fewest, double spread) {
            double[] sorted = Arrays.stream(all)
                    .filter(value -> value > 0 && Double.isFinite(value))
                    .sorted()
                    .toArray();
            if (sorted.length < fewest) {
                return NONE;
            }
            double median = sorted[sorted.length / 2];
            long close = Arrays.stream(sorted)
                    .filter(value -> value < median * spread && value > median / spread)
                    .count();
            return new Estimate(median, 3 * close >= 2L * all.length);
        }

        boolean exists() {
            return !Double.isNaN(ratio);
        }

        /** Returns the nearest power of ten. */
        int power() {
            return (int) Math.round(StrictMath.log10(ratio));
        }

        /** Returns the ratio over its nearest power of ten. */
        double rest() {
            return ratio / StrictMath.pow(10, power());
        }
    }

    private final Map<Look, Chain> chains = new HashMap<>();
    private final List<Double> strikes = new ArrayList<>();
    private final List<Double> moneyness = new ArrayList<>();

    /** Takes an option with its future's price, or NaN. */
    void add(OptionTick option, double future) {
        OptionQuote quote = option.quote();
        strikes.add(quote.strike());
        if (!Double.isNaN(future)) {
            moneyness.add(quote.strike() / future);
        }
        double premium = quote.bid() > 0 && quote.ask() > 0 ? quote.bid() / 2 + quote.ask() / 2 : quote.price();
        if (premium > 0) {
            Chain chain = chains.computeIfAbsent(
                    new Look(option.contract(), option.expiry(), option.time()),
                    look -> new Chain(future, new TreeMap<>(), new TreeMap<>()));
            (quote.type() == OptionType.CALL ? chain.calls() : chain.puts()).put(quote.strike(), premium);
        }
    }

    int size() {
        return strikes.size();
    }

    boolean hasPremiums() {
        return !chains.isEmpty();
    }

    double typicalStrike() {
        return Estimate.of(unboxed(strikes), 1, 1).ratio();
    }

    /** Returns the strikes over their futures. Most listed strikes lie within a factor of three of the middle one. */
    Estimate level() {
        return Estimate.of(unboxed(moneyness), FEWEST_ESTIMATES, 3);
    }

    /** Returns the strikes' unit over the premiums', since a put less a call rises by the discount factor for each unit of strike. */
    Estimate parity() {
        DoubleStream.Builder estimates = DoubleStream.builder();
        for (Chain chain : chains.values()) {
            NavigableMap<Double, Double> differences = new TreeMap<>();
            chain.puts().forEach((strike, put) -> {
                Double call = chain.calls().get(strike);
                if (call != null) {
                    differences.put(strike, put - call);
                }
            });
            differences.forEach((strike, difference) -> {
                Map.Entry<Double, Double> next = differences.higherEntry(strike);
                if (next != null) {
                    estimates.add((next.getKey() - strike) / (next.getValue() - difference));
                }
            });
        }
        return Estimate.of(estimates.build().toArray(), FEWEST_ESTIMATES, 1.5);
    }

    /**
     * Returns the same as {@link #parity}, roughly, from options out of the money alone, given the strikes' unit over the
     * futures'. Near the money an option's price falls by about a half for each unit of strike. How near a strike is
     * shows in the length over which prices fall by a factor of e, which does not depend on their unit.
     */
    Estimate wings(double strikeUnit) {
        DoubleStream.Builder estimates = DoubleStream.builder();
        chains.forEach((look, chain) -> {
            double money = chain.future() * strikeUnit;
            if (money > 0 && look.time().plus(LAST_DAYS).isBefore(instantOf(look.expiry()))) {
                addWing(chain.calls().tailMap(money, true), money, estimates);
                addWing(chain.puts().headMap(money, true).descendingMap(), money, estimates);
            }
        });
        return Estimate.of(estimates.build().toArray(), 1, 2);
    }

    private static void addWing(Map<Double, Double> outwards, double money, DoubleStream.Builder estimates) {
        List<Map.Entry<Double, Double>> wing =
                outwards.entrySet().stream().limit(WING).toList();
        boolean falling = wing.size() == WING;
        for (int i = 1; falling && i < WING; i++) {
            falling = wing.get(i).getValue() < wing.get(i - 1).getValue();
        }
        if (falling) {
            Map.Entry<Double, Double> near = wing.get(0);
            Map.Entry<Double, Double> far = wing.get(WING - 1);
            double length = Math.abs(far.getKey() - near.getKey()) / StrictMath.log(near.getValue() / far.getValue());
            if (Math.abs(near.getKey() - money) < length / 2) {
                estimates.add(0.5 * length / near.getValue());
            }
        }
    }

    private static Instant instantOf(ExpiryTime expiry) {
        return expiry instanceof ExpiryTime.On day
                ? day.date().atStartOfDay().toInstant(ZoneOffset.UTC)
                : ((ExpiryTime.At) expiry).instant();
    }

    private static double[] unboxed(List<Double> numbers) {
        return numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
