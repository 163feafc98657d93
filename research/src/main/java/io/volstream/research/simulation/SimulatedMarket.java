package io.volstream.research.simulation;

import io.volstream.ingest.catalogue.Product;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.research.simulation.MarketMaker.Series;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An invented market whose true local volatility is known. Not thread-safe.
 *
 * <p>At each tick the futures take one step of a random walk, and every option is quoted afresh around its exact
 * price. The walk is far livelier than a real market, about 0.2% a tick within about 4% of its start, so that a family
 * fills within a minute or two. The true volatility depends on how far it has strayed. Monthly contracts are listed and
 * expire as time passes. A {@link #sparse} market is quoted as a live one is. The same seed and times give the same events on any machine.
 */
public final class SimulatedMarket {
    private static final double STEP = 0.002;
    private static final double PULL = 0.006;
    private static final double STDEVS_QUOTED = 2.5;
    private static final int STRIKES_A_SIDE = 12;

    /** The chance that the front month's strike at the money is quoted in a tick of a sparse market. */
    private static final double BUSIEST = 0.5;

    private final Wander wander = new Wander();
    private final boolean sparse;
    private final Commodity commodity;
    private final String product;
    private final long seed;
    private final double rate;
    private final Random random;
    private final MarketMaker maker;
    private final @Nullable HardExpiries hard;
    private final NavigableMap<YearMonth, List<Series>> listed = new TreeMap<>();
    private double move;
    private @Nullable Level truth;

    private SimulatedMarket(
            Commodity commodity, String product, long seed, double rate, boolean sparse, boolean hardExpiries) {
        if (!(Math.abs(rate) <= 1)) {
            throw new IllegalArgumentException("the rate must be from -1 to 1 (0.05 is 5%), not " + rate);
        }
        this.commodity = commodity;
        this.product = product;
        this.seed = seed;
        this.rate = rate;
        this.sparse = sparse;
        // Random's first numbers are alike for near seeds, so the seed is mixed first.
        SplittableRandom seeds = new SplittableRandom(31 * seed + product.hashCode());
        random = new Random(seeds.nextLong());
        maker = new MarketMaker(commodity, product, rate, random);
        hard = hardExpiries
                ? new HardExpiries(new MarketMaker(commodity, product, rate, new Random(seeds.nextLong())))
                : null;
    }

    /** Returns SIM-CRUDE: 8 expiries of American options on one sheet, under a flat rate. */
    public static SimulatedMarket crude(long seed, double rate) {
        return new SimulatedMarket(Commodity.CRUDE, "SIM-CRUDE", seed, rate, false, false);
    }

    /** Returns SIM-GAS: 10 expiries of European options on seasonal futures, under a flat rate. */
    public static SimulatedMarket gas(long seed, double rate) {
        return new SimulatedMarket(Commodity.GAS, "SIM-GAS", seed, rate, false, false);
    }

    /** Returns a new market of this kind that walks on its own, named as this one with a number added. */
    public SimulatedMarket numbered(int number) {
        return new SimulatedMarket(commodity, product + "-" + number, seed, rate, sparse, hard != null);
    }

    /**
     * Returns a new market of this kind in which an option is quoted when it is listed, and then at random: the front month at the
     * money in every other tick, and a far wing once in a thousand. Its volatility also wanders on its own.
     */
    public SimulatedMarket sparse() {
        return new SimulatedMarket(commodity, product, seed, rate, true, hard != null);
    }

    /** Returns a new market of this kind that also has an option of the same day, and a far month with two strikes. */
    public SimulatedMarket withHardExpiries() {
        return new SimulatedMarket(commodity, product, seed, rate, sparse, true);
    }

    /** Returns the product's name, which starts with SIM. */
    public String product() {
        return product;
    }

    /** Moves the market on to a later time, and returns its futures and then its options, all of that time. */
    public List<MarketEvent> tick(Instant when) {
        Instant time = Instant.ofEpochMilli(when.toEpochMilli());
        if (truth != null) {
            move += STEP * random.nextGaussian() - PULL * move;
            if (sparse) {
                wander.step(random);
            }
        }
        YearMonth front = YearMonth.from(time.atOffset(ZoneOffset.UTC)).plusMonths(1);
        front = lastTrade(front).isAfter(time) ? front : front.plusMonths(1);
        YearMonth first = expiry(front).isAfter(time) ? front : front.plusMonths(1);
        List<YearMonth> months = Stream.iterate(first, month -> month.plusMonths(1))
                .limit(commodity.expiries)
                .toList();
        listed.headMap(first).clear();

        List<MarketEvent> events = new ArrayList<>();
        List<YearMonth> priced = new ArrayList<>(months);
        if (hard != null) {
            priced.add(HardExpiries.farMonth(months.get(months.size() - 1)));
        }
        for (YearMonth month :
                Stream.concat(Stream.of(front), priced.stream()).distinct().toList()) {
            events.add(MarketEvent.FutureTick.of(
                    product, time, contract(month), new ExpiryTime.At(lastTrade(month)), future(month, time)));
        }
        Level level = level(future(front, time), priced, time);
        for (int i = 0; i < months.size(); i++) {
            Expiry expiry = level.expiries().get(i);
            boolean all = !sparse || !listed.containsKey(months.get(i));
            double chance = BUSIEST / StrictMath.pow(1 + i, 1.5);
            double stdev = commodity.atTheMoney(months.get(i), expiry.tau()) * Math.sqrt(expiry.tau());
            List<Series> quoted = listed.computeIfAbsent(months.get(i), month -> list(month, expiry)).stream()
                    .filter(series -> all
                            || random.nextDouble()
                                    < chance
                                            * StrictMath.exp(
                                                    -Math.abs(StrictMath.log(series.strike() / expiry.future()))
                                                            / stdev))
                    .toList();
            events.addAll(maker.quote(level, expiry, quoted));
        }
        if (hard != null) {
            level = withSameDay(level, first);
            events.addAll(hard.quoteDaily(
                    level,
                    level.expiries().stream()
                            .filter(expiry -> expiry.expiry().equals(HardExpiries.nextClose(time)))
                            .findFirst()
                            .orElseThrow()));
            events.addAll(
                    hard.quoteFar(level, level.expiries().get(level.expiries().size() - 1)));
        }
        truth = level;
        return events;
    }

    /**
     * Returns the surface that priced the last tick. Crude's can be compared with a fit directly. Gas has a sheet for
     * each expiry, which a fit may group otherwise, so compare its prices or implied volatilities.
     */
    public Level truth() {
        return Objects.requireNonNull(truth, "the market has not ticked yet");
    }

    private Level level(double spot, List<YearMonth> months, Instant time) {
        List<Expiry> expiries = new ArrayList<>();
        List<Slice> slices = new ArrayList<>();
        for (YearMonth month : months) {
            double tau = YearFraction.between(time, expiry(month));
            double future = future(month, time);
            int sheet = commodity.hasOneSheet() ? 0 : slices.size();
            expiries.add(Expiry.of(contract(month), expiry(month), tau, future, StrictMath.exp(-rate * tau), 0, sheet));
            slices.add(commodity.slice(month, tau, move, wander));
        }
        List<Sheet> sheets = commodity.hasOneSheet()
                ? List.of(new Sheet(TimeInterpolation.STEP, slices))
                : slices.stream()
                        .map(slice -> new Sheet(TimeInterpolation.STEP, List.of(slice)))
                        .toList();
        return Level.of(spot, time, expiries, sheets);
    }

    /** Returns a level with the next daily options, on a month's future and a sheet of their own. */
    private Level withSameDay(Level level, YearMonth month) {
        Instant close = HardExpiries.nextClose(level.asOf());
        double tau = YearFraction.between(level.asOf(), close);
        Expiry daily = Expiry.of(
                contract(month),
                close,
                tau,
                future(month, level.asOf()),
                StrictMath.exp(-rate * tau),
                0,
                level.sheets().size());
        Sheet sheet = new Sheet(TimeInterpolation.STEP, List.of(commodity.slice(month, tau, move, wander)));
        return level.withSheets(
                        Stream.concat(level.sheets().stream(), Stream.of(sheet)).toList())
                .withExpiries(Stream.concat(level.expiries().stream(), Stream.of(daily))
                        .sorted(Comparator.comparing(Expiry::expiry))
                        .toList());
    }

    /** Lists the options that are out of the money, and both types near the money. Strikes then stay as they are. */
    private List<Series> list(YearMonth month, Expiry expiry) {
        double reach = STDEVS_QUOTED * commodity.atTheMoney(month, expiry.tau()) * Math.sqrt(expiry.tau() + 0.02);
        List<Series> series = new ArrayList<>();
        for (int i = -STRIKES_A_SIDE; i <= STRIKES_A_SIDE; i++) {
            double wanted = expiry.future() * StrictMath.exp(reach * i / STRIKES_A_SIDE);
            double strike = commodity.strikeNear(wanted);
            if (i <= 2) {
                series.add(new Series(OptionType.PUT, strike));
            }
            if (i >= -2) {
                series.add(new Series(OptionType.CALL, strike));
            }
        }
        return series.stream().distinct().toList();
    }

    /** Returns a future's price. Far months follow the front one only in part. */
    private double future(YearMonth month, Instant time) {
        double tau = YearFraction.between(time, lastTrade(month));
        double price = commodity.future(month, tau) * StrictMath.exp(move * StrictMath.exp(-0.4 * tau));
        return commodity.rounded(price);
    }

    private static String contract(YearMonth month) {
        return "SIM" + Product.MONTH_CODES.charAt(month.getMonthValue() - 1)
                + Integer.toString(100 + month.getYear() % 100).substring(1);
    }

    private static Instant expiry(YearMonth month) {
        return month.minusMonths(1).atDay(17).atTime(19, 30).toInstant(ZoneOffset.UTC);
    }

    private static Instant lastTrade(YearMonth month) {
        return expiry(month).plus(Duration.ofDays(3));
    }
}
