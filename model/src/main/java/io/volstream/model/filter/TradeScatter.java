package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.Ranks;
import java.util.Arrays;
import java.util.List;

/**
 * How far last trades scatter about the true price. The variance of one is a rate times its price and the standard
 * deviation at the money. That rate is learnt over time, but a run of new prices that lie on a smooth curve belies it.
 */
final class TradeScatter {
    /** Fewer prices than this may look smooth by chance. */
    private static final int FEWEST = 12;

    /** The median square of a normal number. */
    private static final double MEDIAN_SQUARE = 0.455;

    /** The factor by which a median of a dozen squares may be too low, and the roughness of rounding too high. */
    private static final double LEEWAY = 3;

    private TradeScatter() {}

    /** Returns the rate for a chain's new prices. */
    static double of(CleanSmile smile, double atTheMoney, double learnt) {
        List<Observation> singles = learnt == 0
                ? List.of()
                : smile.observations().stream()
                        .filter(one -> one.kind() == Observation.Kind.SINGLE && one.stdev() > 0 && one.vega() > 0)
                        .toList();
        if (singles.size() < FEWEST) {
            return learnt;
        }
        double[] rates = new double[singles.size() - 3];
        Arrays.setAll(rates, first -> shownBy(singles.subList(first, first + 4), atTheMoney));
        return Math.max(0, Math.min(learnt, Ranks.median(rates)));
    }

    /** Returns the most that the rate can well be, by the third divided difference of four volatilities. */
    private static double shownBy(List<Observation> four, double atTheMoney) {
        double difference = 0;
        double rounding = 0;
        double perRate = 0;
        for (int i = 0; i < four.size(); i++) {
            Observation one = four.get(i);
            double weight = 1;
            for (int j = 0; j < four.size(); j++) {
                weight /= j == i ? 1 : one.y() - four.get(j).y();
            }
            difference += weight * one.stdev();
            weight /= one.vega();
            rounding += weight * weight * one.noise() * one.noise();
            perRate += weight * weight * one.price() * atTheMoney;
        }
        double rate = LEEWAY * (difference * difference / MEDIAN_SQUARE - LEEWAY * rounding) / perRate;
        return Double.isNaN(rate) ? Double.POSITIVE_INFINITY : rate;
    }
}
