package io.volstream.model.pricing.pde;

import io.volstream.model.curve.AtmVariance;
import io.volstream.model.curve.PiecewiseLinear;
import io.volstream.model.family.Sheet;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.SheetGradient;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * All the Europeans on some sheets, from a few solves of Dupire's equation that are made when first needed. Thread-safe.
 *
 * <p>One solve serves an octave: the times over which a sheet's variance at the money doubles, and which one mesh
 * therefore suits. The octaves depend on the sheet alone, so a price does not depend on what else is priced.
 */
public final class Europeans {
    /** The work of a solve. */
    public static final double WORK = 150_000;

    private static final PricingGrid.Resolution FOR_PRICES = new PricingGrid.Resolution(0.07, 7, 32);

    /** Gradients keep every step, and need fewer digits. */
    private static final PricingGrid.Resolution FOR_GRADIENTS = new PricingGrid.Resolution(0.14, 6, 12);

    /** No mesh reaches a strike that is further than this in log-moneyness. */
    private static final double FURTHEST = 30;

    /**
     * An undiscounted European on a future that stands at 1, with sigma held in log-moneyness.
     *
     * @param timeValue its value above exercise, the same for a call and a put
     * @param callDelta a call's derivative by the future
     * @param gamma the second derivative
     * @param rate the derivative by the time on the sheet
     */
    public record Point(double timeValue, double callDelta, double gamma, double rate) {}

    private final Map<Sheet, Octaves> sheets = Collections.synchronizedMap(new IdentityHashMap<>());

    /** Returns the option at a time on a sheet and a log-moneyness. */
    public Point at(Sheet sheet, double time, double y) {
        if (hasNoTimeValue(time, y)) {
            return new Point(0, y == 0 ? 0.5 : y < 0 ? 1 : 0, 0, 0);
        }
        Octaves octaves = sheets.computeIfAbsent(sheet, Octaves::new);
        return octaves.forPrices(octaves.of(time)).at(time, y);
    }

    /** Returns the option of a part of a payoff. */
    public Point at(Underlying future, EuropeanPart part) {
        return at(future.sheet(), part.sheetTime(), future.y(part.strike()));
    }

    /** Returns the value of some parts of a payoff. */
    double value(Underlying future, List<EuropeanPart> parts) {
        double value = 0;
        for (EuropeanPart part : parts) {
            double intrinsic = part.type().intrinsic(future.future(), part.strike());
            value += part.units() * (intrinsic + future.scale() * at(future, part).timeValue);
        }
        return value;
    }

    /** Returns the gradients of the value of some parts, by one adjoint for each octave in which they expire. */
    public List<SheetGradient> gradients(Underlying future, List<EuropeanPart> parts) {
        Octaves octaves = sheets.computeIfAbsent(future.sheet(), Octaves::new);
        Map<Integer, List<EuropeanPart>> byOctave = new TreeMap<>();
        for (EuropeanPart part : parts) {
            if (!hasNoTimeValue(part.sheetTime(), future.y(part.strike()))) {
                byOctave.computeIfAbsent(octaves.of(part.sheetTime()), octave -> new ArrayList<>())
                        .add(part);
            }
        }
        List<SheetGradient> gradients = new ArrayList<>();
        byOctave.forEach((octave, own) -> {
            List<Dupire.Seed> seeds = new ArrayList<>();
            List<SheetGradient.ClockTerm> clock = new ArrayList<>();
            for (EuropeanPart part : own) {
                double weight = part.units() * future.scale();
                seeds.add(new Dupire.Seed(part.sheetTime(), future.y(part.strike()), weight));
                clock.add(new SheetGradient.ClockTerm(part.tau(), part.sheetTime(), weight * at(future, part).rate));
            }
            gradients.addAll(octaves.forGradients(octave).gradients(seeds, clock));
        });
        return gradients;
    }

    private static boolean hasNoTimeValue(double time, double y) {
        return !(Math.abs(y) <= FURTHEST) || time < Sheet.SAME_TIME;
    }

    private static final class Octaves {
        private final Sheet sheet;
        private final PiecewiseLinear variance;
        private final Map<Integer, Dupire> prices = new ConcurrentHashMap<>();
        private final Map<Integer, Dupire> tapes = new ConcurrentHashMap<>();

        Octaves(Sheet sheet) {
            this.sheet = sheet;
            variance = AtmVariance.local(sheet);
        }

        int of(double time) {
            return Math.getExponent(variance.at(time));
        }

        private double start(int octave) {
            return variance.inverse().at(Math.scalb(1.0, octave));
        }

        Dupire forPrices(int octave) {
            return prices.computeIfAbsent(octave, key -> solve(key, FOR_PRICES, start(key)));
        }

        Dupire forGradients(int octave) {
            return tapes.computeIfAbsent(octave, key -> solve(key, FOR_GRADIENTS, 0));
        }

        private Dupire solve(int octave, PricingGrid.Resolution resolution, double readFrom) {
            LocalVolatility volatility = new LocalVolatility(sheet, start(octave + 1));
            return new Dupire(volatility, PricingGrid.forward(volatility, resolution), readFrom);
        }
    }
}
