package io.volstream.publisher.table;

import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A family's volatilities and European prices by time and strike, as {@code export} and its route give them. */
public final class VolatilityGrid {
    /** How many standard deviations at the last time the strikes reach by default, and at most how far in y. */
    private static final double REACH = 3.5;

    private static final double FURTHEST = 1.6;

    private final Instant asOf;
    private final List<Smile> smiles;

    /** Which columns follow the strike. */
    public enum Kind {
        LOCAL,
        IMPLIED,
        ALL
    }

    private VolatilityGrid(VolatilitySurface surface, Stream<Smile> smiles) {
        asOf = surface.level().asOf();
        this.smiles = smiles.toList();
    }

    /** Returns the grid at some times, on a contract or, if its name is empty, on the future of each time's next expiry. */
    public static VolatilityGrid at(VolatilitySurface surface, String contract, List<Instant> times) {
        return new VolatilityGrid(surface, times.stream().map(time -> surface.smile(contract, time)));
    }

    /** Returns the grid at evenly spaced times up to some years, or if those are null, up to the contract's last expiry. */
    public static VolatilityGrid evenly(
            Family family, VolatilitySurface surface, String contract, int times, @Nullable Double years) {
        double last = years != null
                ? years
                : surface.level().expiries().stream()
                        .filter(expiry ->
                                contract.isEmpty() || expiry.contract().equals(contract))
                        .mapToDouble(Expiry::tau)
                        .max()
                        .orElseGet(() -> family.findCurve()
                                .flatMap(curve -> curve.findFuture(contract))
                                .map(CurveFuture::maturity)
                                .orElse(1.0));
        return new VolatilityGrid(
                surface, IntStream.rangeClosed(1, times).mapToObj(i -> surface.smile(contract, last * i / times)));
    }

    /** Returns evenly spaced strikes, whose ends are far from the futures unless they are given. */
    public List<Double> strikes(int count, @Nullable Double first, @Nullable Double last) {
        Smile latest = Collections.max(smiles, Comparator.comparingDouble(Smile::tau));
        double reach = Math.min(REACH * latest.impliedVol(latest.future()) * Math.sqrt(latest.tau()), FURTHEST);
        double low = first != null
                ? first
                : smiles.stream()
                        .mapToDouble(smile -> smile.strikeAt(-reach))
                        .min()
                        .orElseThrow();
        double high = last != null
                ? last
                : smiles.stream()
                        .mapToDouble(smile -> smile.strikeAt(reach))
                        .max()
                        .orElseThrow();
        if (!(low < high && Double.isFinite(high - low))) {
            throw new IllegalArgumentException(
                    "--min-strike and --max-strike must be finite and rise, not run from " + low + " to " + high);
        }
        return IntStream.range(0, count)
                .mapToObj(i -> low + (high - low) / (count - 1) * i)
                .toList();
    }

    /** Returns whether some time of the grid rests on an expiry. */
    public boolean restsOn(Expiry expiry) {
        return smiles.stream().anyMatch(smile -> smile.restsOn().contains(expiry));
    }

    /**
     * Gives the grid as CSV to a consumer: the header, and then each time's rows together.
     *
     * @param sources whether to add the source and the status, as in {@link VolatilityTable#csv}
     */
    public void write(Kind kind, boolean sources, List<Double> strikes, Consumer<String> out) {
        Map<String, ToDoubleBiFunction<Smile, Double>> columns = new LinkedHashMap<>();
        if (kind != Kind.IMPLIED) {
            columns.put("localVol", Smile::localVol);
            columns.put("unshiftedLocalVol", Smile::unshiftedLocalVol);
            columns.put(
                    "normalLocalVol", (smile, strike) -> smile.localVol(strike) * Math.max(strike + smile.shift(), 0));
        }
        if (kind != Kind.LOCAL) {
            columns.put("impliedVol", Smile::impliedVol);
            columns.put("blackVol", Smile::blackVol);
            columns.put("normalVol", Smile::normalVol);
            columns.put("call", (smile, strike) -> smile.price(OptionType.CALL, strike));
            columns.put("put", (smile, strike) -> smile.price(OptionType.PUT, strike));
            columns.put("blackVolError", Smile::blackVolError);
        }
        if (kind != Kind.IMPLIED) {
            columns.put("localVolError", Smile::localVolError);
        }
        out.accept("contract,time,tau,future,shift,discount,strike," + String.join(",", columns.keySet())
                + (sources ? ",source,status\n" : "\n"));
        for (Smile smile : smiles) {
            String start = Stream.of(
                            smile.contract(),
                            YearFraction.after(asOf, smile.tau()),
                            smile.tau(),
                            smile.future(),
                            smile.shift(),
                            smile.discount())
                    .map(CsvCells::quoted)
                    .collect(Collectors.joining(",", "", ","));
            String end = sources ? "," + smile.source() + "," + smile.status() + "\n" : "\n";
            StringBuilder rows = new StringBuilder();
            for (double strike : strikes) {
                rows.append(start).append(CsvCells.text(strike));
                columns.values()
                        .forEach(column -> rows.append(',').append(CsvCells.text(column.applyAsDouble(smile, strike))));
                rows.append(end);
            }
            out.accept(rows.toString());
        }
    }
}
