package io.volstream.model.clean;

import io.volstream.model.kernel.statistics.Ranks;
import java.util.ArrayList;
import java.util.List;

/**
 * Chooses how far below zero futures may go.
 *
 * <p>A put's price over its slope in strike is the mean shortfall below that strike. When that comes near the strike
 * itself, no positive future can explain the price.
 */
final class ShiftRule {
    /** The shortfall, as a share of the strike, at which a shift is taken up, and below which one is given up. */
    private static final double ONSET = 0.8;

    private static final double RELEASE = 0.6;
    /** The share of the shifted strike that the shortfall is brought down to. */
    private static final double TARGET = 0.25;

    private static final double[] LADDER = {1, 1.5, 2, 3, 4, 6, 8, 10};

    private ShiftRule() {}

    /** Returns 0 or a round number, and keeps the previous shift while it serves. */
    static double of(List<ChainTerms> chains, double[] futures, double previous) {
        double needed = 0;
        for (int c = 0; c < chains.size(); c++) {
            needed = Math.max(needed, needed(chains.get(c), futures[c], previous > 0 ? RELEASE : ONSET));
        }
        if (!(needed > 0 && Double.isFinite(needed))) {
            return 0;
        }
        if (previous >= 0.8 * needed && previous <= 3 * needed) {
            return previous;
        }
        double unit = Math.pow(10, Math.floor(Math.log10(needed)));
        int rung = 0;
        while (rung + 1 < LADDER.length && LADDER[rung] * unit < needed) {
            rung++;
        }
        return LADDER[rung] * unit;
    }

    private static double needed(ChainTerms terms, double future, double threshold) {
        List<Reading> puts = new ArrayList<>();
        for (Reading reading : terms.standing) {
            if (reading.sign() < 0 && !reading.isBound() && reading.price() > 3 * reading.listedTolerance()) {
                puts.add(reading);
            }
        }
        // The second largest of the three lowest strikes' needs, so that no single price decides.
        double[] needs = new double[3];
        for (int i = 0; i < Math.min(needs.length, puts.size()); i++) {
            double strike = puts.get(i).strike();
            double shortfall = shortfall(puts, i);
            if (strike <= 0) {
                needs[i] =
                        -strike + (shortfall > 0 ? shortfall : 2 * puts.get(i).price()) / TARGET;
            } else if (shortfall > threshold * strike && (strike < 0.5 * future || shortfall > strike)) {
                needs[i] = shortfall / TARGET - strike;
            }
        }
        double needed = Ranks.median(needs);
        if (future <= 0) {
            double dearest = terms.standing.stream()
                    .mapToDouble(
                            reading -> reading.price() - reading.quote().type().intrinsic(future, reading.strike()))
                    .max()
                    .orElse(0);
            needed = Math.max(needed, dearest > 0 ? -future + Math.max(-future, 10 * dearest) : 0);
        }
        return needed;
    }

    private static double shortfall(List<Reading> puts, int index) {
        Reading low = puts.get(index);
        for (Reading high : puts.subList(index + 1, puts.size())) {
            double rise = high.price() - low.price();
            if (high.strike() > low.strike()
                    && rise > 3 * (low.listedTolerance() + high.listedTolerance()) + 0.1 * low.price()) {
                return low.price() * (high.strike() - low.strike()) / rise;
            }
        }
        return 0;
    }
}
