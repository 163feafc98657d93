package io.volstream.risk.shock;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Source;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * What value at risk keeps of a past family: its futures, and each smile at five deltas.
 *
 * @param time the time of its current level
 * @param futures by contract
 * @param smiles by contract and expiry
 */
public record Close(Instant time, Map<String, Future> futures, Map<Map.Entry<String, Instant>, Vols> smiles) {
    /** Black's d1 of calls with deltas of 10, 25, 50, 75 and 90. */
    static final double[] D1 = {-1.2815515655446004, -0.6744897501960817, 0, 0.6744897501960817, 1.2815515655446004};

    /** A future's years left, and its price. */
    public record Future(double maturity, double price) {}

    /** An expiry's years left, and Black's volatility at each delta. */
    public record Vols(double tau, List<Double> byDelta) {
        double at(int delta) {
            return byDelta.get(delta);
        }
    }

    /** Reads a family. An expiry that was carried without a quote is left out, since its move was never seen. */
    public static Close of(Family family) {
        Map<String, Future> futures = new LinkedHashMap<>();
        Map<Map.Entry<String, Instant>, Vols> smiles = new LinkedHashMap<>();
        family.findCurve()
                .ifPresent(curve -> curve.futures()
                        .forEach(one -> futures.put(one.contract(), new Future(one.maturity(), one.price()))));
        for (Expiry expiry : family.currentLevel().expiries()) {
            futures.put(expiry.contract(), new Future(Shocker.maturity(family, expiry), expiry.future()));
            if (expiry.source() == Source.CARRIED || !(expiry.future() > 0)) {
                continue;
            }
            DoubleUnaryOperator vol = expiry.findSmile()
                    .map(Close::withFlatWings)
                    .orElseGet(() -> VolatilitySurface.of(family).smile(expiry.contract(), expiry.expiry())::blackVol);
            double stdev = vol.applyAsDouble(expiry.future()) * Math.sqrt(expiry.tau());
            List<Double> vols = Arrays.stream(D1)
                    .map(d1 -> QuotedSmile.strikeAt(expiry.future(), stdev, d1))
                    .mapToObj(strike -> Double.isFinite(strike) ? vol.applyAsDouble(strike) : Double.NaN)
                    .toList();
            if (vols.stream().allMatch(one -> one > 0)) {
                smiles.put(Map.entry(expiry.contract(), expiry.expiry()), new Vols(expiry.tau(), vols));
            }
        }
        return new Close(family.currentLevel().asOf(), futures, smiles);
    }

    private static DoubleUnaryOperator withFlatWings(BlackSmile smile) {
        double[] strikes = smile.strike();
        return strike -> smile.volAt(Math.max(strikes[0], Math.min(strikes[strikes.length - 1], strike)));
    }

    /** Returns the move from this close to a later one. */
    public DailyMove moveTo(Close later) {
        return new DailyMove(this, later);
    }
}
