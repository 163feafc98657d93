package io.volstream.model.filter;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.calendar.Weekends;
import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.clean.TickSizes;
import io.volstream.model.family.Level;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that a product carries from one update to the next: its last surface, and what it has learnt. Immutable. */
public final class CarriedSurface implements Part {
    /** The surface of a product that has had no quotes. */
    public static final CarriedSurface EMPTY =
            new CarriedSurface(Instant.EPOCH, 0, TickSizes.UNKNOWN, List.of(), Map.of(), Map.of(), Learnt.START);

    /**
     * What is learnt of a product. It outlives the smiles.
     *
     * @param weekends whether it trades then
     * @param closes whether it is known to close at all
     * @param response how its volatility answers its futures
     * @param moves how it moves beyond that
     */
    record Learnt(Weekends weekends, boolean closes, ResponseEstimate response, SmileMoves moves) {
        static final Learnt START = new Learnt(Weekends.UNSEEN, false, ResponseEstimate.START, SmileMoves.START);
    }

    final Instant asOf;
    final double shift;
    final TickSizes ticks;
    final List<CarriedSmile> smiles;
    final Map<String, CarriedFuture> futures;
    final Map<ChainKey, ReadQuotes> read;
    final Learnt learnt;

    CarriedSurface(
            Instant asOf,
            double shift,
            TickSizes ticks,
            List<CarriedSmile> smiles,
            Map<String, CarriedFuture> futures,
            Map<ChainKey, ReadQuotes> read,
            Learnt learnt) {
        this.asOf = asOf;
        this.shift = shift;
        this.ticks = ticks;
        this.smiles = smiles;
        this.futures = futures;
        this.read = read;
        this.learnt = learnt;
    }

    /** Returns a surface that carries nothing but the last shift, which is kept while it serves. */
    public static CarriedSurface ofShift(double shift) {
        return new CarriedSurface(Instant.EPOCH, shift, TickSizes.UNKNOWN, List.of(), Map.of(), Map.of(), Learnt.START);
    }

    /** Returns the surface of prices that were stored before anything was carried. */
    public static CarriedSurface of(CleanSurface stored) {
        Map<String, CarriedFuture> futures = new LinkedHashMap<>();
        List<CarriedSmile> smiles = new ArrayList<>();
        Step step = new Step(
                stored.asOf(),
                TradingClock.ALWAYS_OPEN,
                stored.shift(),
                Learnt.START.response.response(false),
                Learnt.START.moves,
                stored.relativeNoise());
        for (CleanSmile smile : stored.smiles()) {
            double future = smile.future().value();
            futures.put(
                    smile.contract(),
                    new CarriedFuture(
                            smile.future().observed(),
                            stored.asOf().toEpochMilli(),
                            future,
                            0,
                            0,
                            false,
                            Long.MAX_VALUE));
            List<Arrival> arrivals = Arrival.of(
                    smile,
                    one -> OptionQuote.ofPrice(
                            OptionType.CALL,
                            ExerciseStyle.EUROPEAN,
                            one.strike() * (future + stored.shift()) - stored.shift(),
                            Double.NaN),
                    future,
                    null,
                    step);
            smiles.add(CarriedSmile.of(smile, future, arrivals));
        }
        return new CarriedSurface(
                stored.asOf(), stored.shift(), TickSizes.UNKNOWN, smiles, futures, Map.of(), Learnt.START);
    }

    /** Returns the smiles that are still of use at a time. One that is dated after it shows that the clock was put back. */
    List<CarriedSmile> smilesAt(Instant now, Duration window) {
        return CarriedSmile.kept(
                smiles,
                smile -> !now.isBefore(asOf)
                        && Duration.between(smile.quotedAt(), now).compareTo(window) <= 0
                        && YearFraction.between(now, smile.key().expiry()) >= SurfaceCleaner.CUT_OFF);
    }

    /** Returns the surface with the lessons of its smiles' accrued moves learnt. */
    CarriedSurface afterLessons() {
        return new CarriedSurface(
                asOf,
                shift,
                ticks,
                smiles.stream().map(CarriedSmile::afterLesson).toList(),
                futures,
                read,
                new Learnt(learnt.weekends, learnt.closes, Lessons.response(this), learnt.moves.after(smiles, taus())));
    }

    /** Returns what the product's prices have shown of its weekends. */
    public Weekends weekends() {
        return learnt.weekends;
    }

    double[] taus() {
        return smiles.stream()
                .mapToDouble(smile -> YearFraction.between(asOf, smile.key().expiry()))
                .toArray();
    }

    /** Returns the level that was fitted to this surface, with its response and with what is carried in its error bars. */
    public Level published(Level fitted) {
        Map<ChainKey, CarriedSmile> byKey =
                smiles.stream().collect(Collectors.toMap(CarriedSmile::key, smile -> smile));
        List<CarriedSmile> own = fitted.expiries().stream()
                .map(expiry -> byKey.get(new ChainKey(expiry.expiry(), expiry.contract())))
                .flatMap(Stream::ofNullable)
                .toList();
        return own.size() < fitted.expiries().size()
                ? fitted
                : CarriedErrors.widen(fitted, own)
                        .withResponse(Lessons.latestResponse(this).response(learnt.closes));
    }

    @Override
    public void write(Encoder out) {
        out.instant(asOf).number(shift);
        ticks.write(out);
        out.list(smiles, smile -> smile.write(out));
        out.list(List.copyOf(futures.entrySet()), future -> future.getValue().write(out.text(future.getKey())));
        out.list(List.copyOf(read.entrySet()), chain -> {
            chain.getKey().write(out);
            chain.getValue().write(out);
        });
        out.text(learnt.weekends.name()).small(learnt.closes ? 1 : 0);
        learnt.response.write(out);
        learnt.moves.write(out);
    }

    /** Reads what {@link #write} wrote. */
    public static CarriedSurface read(Decoder in) {
        return new CarriedSurface(
                in.instant(),
                in.number(),
                TickSizes.read(in),
                in.list(() -> CarriedSmile.read(in)),
                inOrder(in.list(() -> Map.entry(in.text(), CarriedFuture.read(in)))),
                inOrder(in.list(() -> Map.entry(ChainKey.read(in), ReadQuotes.read(in)))),
                new Learnt(
                        Weekends.valueOf(in.text()), in.small() == 1, ResponseEstimate.read(in), SmileMoves.read(in)));
    }

    private static <K, V> Map<K, V> inOrder(List<Map.Entry<K, V>> entries) {
        Map<K, V> map = new LinkedHashMap<>();
        entries.forEach(entry -> map.put(entry.getKey(), entry.getValue()));
        return map;
    }
}
