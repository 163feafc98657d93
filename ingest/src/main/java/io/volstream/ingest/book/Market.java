package io.volstream.ingest.book;

import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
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
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All that stands in one product's book: futures, quotes and the zero curve. Times are milliseconds since 1970. */
final class Market {
    static final String LIMITS = "a product may have 100,000 quotes, 2,000 futures, 10,000 expiry days and 200 rates,"
            + " and a surface 10,000 spread options and 10,000 decisions";
    private static final int MAX_QUOTES = 100_000;
    private static final int MAX_CONTRACTS = 2_000;
    private static final int MAX_DAYS = 10_000;
    private static final int MAX_RATES = 200;
    private static final int MAX_SPREADS = 10_000;
    private static final int MAX_DECISIONS = 10_000;

    /** Of all futures together: 500 ticks a second for as long as a quote may be late by default. */
    private static final int MAX_PRICES = 300_000;

    private static final long DAY = 86_400_000;

    private static final Comparator<Contract> BUSIEST = Comparator.<Contract>comparingInt(
                    contract -> contract.prices.size())
            .thenComparing(contract -> contract.name);

    private static final Comparator<SpreadTick> SPREAD_SERIES = Comparator.<SpreadTick, Instant>comparing(
                    Market::expiryOf)
            .thenComparing(SpreadTick::contract)
            .thenComparing(SpreadTick::contract2)
            .thenComparingDouble(spread -> spread.quote().strike() + 0.0)
            .thenComparing(spread -> spread.quote().type());

    final Map<String, Contract> contracts = new HashMap<>();
    /** The moment fixed for each expiry that came as a bare date, by its day since 1970. */
    final NavigableMap<Long, Long> expiryTimes = new TreeMap<>();

    final NavigableMap<Double, Double> rates = new TreeMap<>();
    /** The standing quotes of spread options, each under the first of its series. */
    final NavigableMap<SpreadTick, SpreadTick> spreads = new TreeMap<>(SPREAD_SERIES);

    /** The decisions since the last surface. */
    final List<Decision> decisions = new ArrayList<>();

    int quotes;
    int prices;

    /** Takes a quote, and returns whether there was room for it. */
    boolean put(OptionTick tick, long time) {
        Contract contract = findRoom(tick.contract());
        if (contract == null || !hasRoom(tick.expiry())) {
            return false;
        }
        long expiry = fixed(tick.expiry(), time);
        if (quotes >= MAX_QUOTES && !contract.holds(expiry, tick.quote())) {
            return false;
        }
        quotes += contract.putQuote(expiry, tick.quote(), time) ? 1 : 0;
        return true;
    }

    private boolean hasRoom(@Nullable ExpiryTime expiry) {
        return !(expiry instanceof ExpiryTime.On on)
                || expiryTimes.size() < MAX_DAYS
                || expiryTimes.containsKey(on.date().toEpochDay());
    }

    /** Returns an expiry's moment. That of a bare date is fixed when it is first seen. */
    private long fixed(ExpiryTime expiry, long time) {
        return expiry instanceof ExpiryTime.On on
                ? expiryTimes.computeIfAbsent(on.date().toEpochDay(), day -> day * DAY + Math.floorMod(time, DAY))
                : ((ExpiryTime.At) expiry).instant().toEpochMilli();
    }

    private static Instant expiryOf(SpreadTick spread) {
        return spread.expiry().at(spread.time());
    }

    /** Takes a spread option's quote unless a newer one stands, and returns whether there was room for it. */
    boolean put(SpreadTick tick, long time) {
        if (!hasRoom(tick.expiry())) {
            return false;
        }
        SpreadTick dated = tick.withExpiry(new ExpiryTime.At(Instant.ofEpochMilli(fixed(tick.expiry(), time))));
        if (spreads.size() >= MAX_SPREADS && !spreads.containsKey(dated)) {
            return false;
        }
        spreads.merge(dated, dated, (old, next) -> old.time().isAfter(next.time()) ? old : next);
        return true;
    }

    /** Keeps a decision for the next surface, does a bust to what stands, and returns whether there was room. */
    boolean put(Decision decision, long time) {
        ExpiryTime expiry = decision.expiry();
        if (decisions.size() >= MAX_DECISIONS || !hasRoom(expiry)) {
            return false;
        }
        if (expiry == null) {
            decisions.add(decision);
            return bustFuture(decision, time);
        }
        // A bare date is that of the options that stand, whichever way they gave it.
        Contract contract = contracts.get(decision.contract());
        Long quoted = contract == null || !decision.contract2().isEmpty() ? null : contract.findExpiry(decision);
        ExpiryTime end = new ExpiryTime.At(Instant.ofEpochMilli(quoted != null ? quoted : fixed(expiry, time)));
        decisions.add(decision.withExpiry(end));
        return decision.action() != Decision.Action.BUST || bustOptions(decision.withExpiry(end), end, time);
    }

    private boolean bustFuture(Decision bust, long time) {
        Contract contract = contracts.get(bust.contract());
        if (contract != null) {
            prices -= contract.bustPrices(time);
        }
        return Double.isNaN(bust.future())
                || put(FutureTick.of(bust.product(), bust.time(), bust.contract(), null, bust.future()), time);
    }

    private boolean bustOptions(Decision bust, ExpiryTime expiry, long time) {
        spreads.values()
                .removeIf(spread -> !spread.time().isAfter(bust.time())
                        && bust.isAbout(spread.contract(), spread.contract2(), expiryOf(spread))
                        && bust.isAbout(spread.quote()));
        Contract contract = contracts.get(bust.contract());
        if (contract != null) {
            quotes -= contract.bustQuotes(bust, time);
        }
        OptionQuote right = bust.option();
        if (right == null || !right.isQuoted()) {
            return true;
        }
        return bust.contract2().isEmpty()
                ? put(new OptionTick(bust.product(), bust.time(), bust.contract(), expiry, right), time)
                : put(
                        new SpreadTick(bust.product(), bust.time(), bust.contract(), bust.contract2(), expiry, right),
                        time);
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
        return 320L * (quotes + 2 * spreads.size())
                + 1024L * decisions.size()
                + 96L * (prices + expiryTimes.size() + rates.size())
                + 512L * contracts.size();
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
        spreads.values()
                .removeIf(spread -> spread.time().toEpochMilli() < oldestQuote
                        || expiryOf(spread).toEpochMilli() <= now);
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
                Instant expiry = Instant.ofEpochMilli(time);
                chains.add(OptionChain.of(contract.name, expiry, price, rate(asOf, expiry, settings), chain.quotes()));
            });
        }
        for (Decision decision : decisions) {
            Instant expiry = Objects.requireNonNullElse(decision.expiry(), new ExpiryTime.At(asOf))
                    .at(asOf);
            // A marked expiry needs its rate, even if it has no quotes.
            if (decision.action() == Decision.Action.MARK
                    && chains.stream().noneMatch(chain -> decision.isAbout(chain.contract(), "", chain.expiry()))) {
                chains.add(OptionChain.of(
                        decision.contract(),
                        expiry,
                        priceAt(decision.contract(), asOf),
                        rate(asOf, expiry, settings),
                        List.of()));
            }
        }
        chains.sort(Comparator.comparing(OptionChain::expiry));
        return PriceSurface.of(product, asOf, futures, chains)
                .withSpreads(spreads.values().stream()
                        .filter(spread -> expiryOf(spread).toEpochMilli() <= lastExpiry)
                        .map(this::withItsSpread)
                        .toList())
                .withDecisions(decisions.stream().map(this::withItsFuture).toList());
    }

    private SpreadTick withItsSpread(SpreadTick tick) {
        double spread = priceAt(tick.contract(), tick.time()) - priceAt(tick.contract2(), tick.time());
        return Double.isNaN(tick.quote().future()) ? tick.withQuote(tick.quote().withFuture(spread)) : tick;
    }

    private Decision withItsFuture(Decision decision) {
        OptionQuote option = decision.option();
        return option != null && Double.isNaN(option.future())
                ? decision.withOption(option.withFuture(priceAt(decision.contract(), decision.time())))
                : decision;
    }

    private double priceAt(String name, Instant time) {
        Contract contract = contracts.get(name);
        Map.Entry<Long, Double> stood = contract == null ? null : contract.prices.floorEntry(time.toEpochMilli());
        return stood == null ? Double.NaN : stood.getValue();
    }

    private double rate(Instant asOf, Instant expiry, BookSettings settings) {
        return rates.isEmpty() ? settings.rate() : rateAt(YearFraction.between(asOf, expiry));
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
