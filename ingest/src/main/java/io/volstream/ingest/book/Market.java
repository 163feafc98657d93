package io.volstream.ingest.book;

import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All that stands in one product's book: futures, quotes and the zero curve. Times are milliseconds since 1970. */
final class Market {
    static final String LIMITS = "a product may have 100,000 quotes, 2,000 futures, 10,000 expiry days and 200 rates";
    private static final int MAX_QUOTES = 100_000;
    private static final int MAX_CONTRACTS = 2_000;
    private static final int MAX_DAYS = 10_000;
    private static final int MAX_RATES = 200;

    /** Of all futures together: 500 ticks a second for as long as a quote may be late by default. */
    private static final int MAX_PRICES = 300_000;

    private static final long DAY = 86_400_000;

    private static final Comparator<Contract> BUSIEST = Comparator.<Contract>comparingInt(
                    contract -> contract.prices.size())
            .thenComparing(contract -> contract.name);

    final Map<String, Contract> contracts = new HashMap<>();
    /** The moment fixed for each expiry that came as a bare date, by its day since 1970. */
    final NavigableMap<Long, Long> expiryTimes = new TreeMap<>();

    final NavigableMap<Double, Double> rates = new TreeMap<>();
    int quotes;
    int prices;

    /** Takes a quote, and returns whether there was room for it. */
    boolean put(OptionTick tick, long time) {
        Contract contract = findRoom(tick.contract());
        if (contract == null) {
            return false;
        }
        long expiry;
        if (tick.expiry() instanceof ExpiryTime.On on) {
            long day = on.date().toEpochDay();
            if (expiryTimes.size() >= MAX_DAYS && !expiryTimes.containsKey(day)) {
                return false;
            }
            expiry = expiryTimes.computeIfAbsent(day, key -> key * DAY + Math.floorMod(time, DAY));
        } else {
            expiry = ((ExpiryTime.At) tick.expiry()).instant().toEpochMilli();
        }
        if (quotes >= MAX_QUOTES && !contract.holds(expiry, tick.quote())) {
            return false;
        }
        quotes += contract.putQuote(expiry, tick.quote(), time) ? 1 : 0;
        return true;
    }

    /** Takes a future's price, and returns whether there was room for it. */
    boolean put(FutureTick tick, long time) {
        Contract contract = findRoom(tick.contract());
        if (contract == null) {
            return false;
        }
        if (tick.lastTrade() instanceof ExpiryTime.At at) {
            contract.lastTrade = at.instant().toEpochMilli();
        } else if (tick.lastTrade() instanceof ExpiryTime.On on) {
            contract.lastTrade = (on.date().toEpochDay() + 1) * DAY - 1;
        }
        double spread = tick.ask() - tick.bid();
        prices -= contract.prices.size();
        contract.putPrice(tick.price(), spread > 0 && Double.isFinite(spread) ? spread : 0, time);
        prices += contract.prices.size();
        if (prices > MAX_PRICES) {
            Collections.max(contracts.values(), BUSIEST).prices.pollFirstEntry();
            prices--;
        }
        return true;
    }

    /** Takes a point of the curve, and returns whether there was room for it. */
    boolean put(RateTick tick) {
        if (rates.size() >= MAX_RATES && !rates.containsKey(tick.tenor())) {
            return false;
        }
        rates.put(tick.tenor(), tick.rate());
        return true;
    }

    private @Nullable Contract findRoom(String name) {
        Contract contract = contracts.get(name);
        if (contract == null && contracts.size() < MAX_CONTRACTS) {
            contract = new Contract(name);
            contracts.put(name, contract);
        }
        return contract;
    }

    /** Returns about how many bytes of heap all this takes, by what each kind of entry was measured to take. */
    long heapBytes() {
        return 320L * quotes + 96L * (prices + expiryTimes.size() + rates.size()) + 512L * contracts.size();
    }

    /** Drops what has expired by now, and the quotes dated before a time. */
    void evict(long now, long oldestQuote) {
        quotes = 0;
        prices = 0;
        for (Contract contract : contracts.values()) {
            quotes += contract.evict(now, oldestQuote);
            prices += contract.prices.size();
        }
        contracts.values().removeIf(contract -> contract.prices.isEmpty() && contract.chains.isEmpty());
        expiryTimes.headMap(Math.floorDiv(now, DAY)).clear();
    }

    /** Returns what stands, in an order that does not depend on the order of arrival. */
    PriceSurface surface(String product, long now, BookSettings settings) {
        List<Contract> curve = new ArrayList<>(contracts.values());
        curve.sort(Comparator.comparingLong(Contract::maturity).thenComparing(contract -> contract.name));
        Instant asOf = Instant.ofEpochMilli(now);
        long lastExpiry = now + settings.maxExpiry().toMillis();
        List<FuturePrice> futures = new ArrayList<>();
        List<OptionChain> chains = new ArrayList<>();
        for (Contract contract : curve) {
            double price = contract.price();
            if (!Double.isNaN(price) && contract.lastTrade >= now) {
                futures.add(contract.latest());
            }
            contract.chains.headMap(lastExpiry, true).forEach((time, chain) -> {
                List<OptionQuote> standing = new ArrayList<>(chain.size());
                chain.values().forEach(entry -> standing.add(entry.quote));
                Instant expiry = Instant.ofEpochMilli(time);
                double rate = rates.isEmpty() ? settings.rate() : rateAt(YearFraction.between(asOf, expiry));
                chains.add(OptionChain.of(contract.name, expiry, price, rate, standing));
            });
        }
        chains.sort(Comparator.comparing(OptionChain::expiry));
        return PriceSurface.of(product, asOf, futures, chains);
    }

    /** Returns the zero rate: linear between the curve's points and flat outside. */
    private double rateAt(double tau) {
        Map.Entry<Double, Double> below = rates.floorEntry(tau);
        Map.Entry<Double, Double> above = rates.higherEntry(tau);
        if (below == null || above == null) {
            return (below == null ? rates.firstEntry() : below).getValue();
        }
        double weight = (tau - below.getKey()) / (above.getKey() - below.getKey());
        return below.getValue() + weight * (above.getValue() - below.getValue());
    }
}
