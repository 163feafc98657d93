package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.Roughness;
import io.volstream.model.kernel.statistics.Ranks;
import java.util.List;

/**
 * How far last trades scatter about the true price. The variance of one is a rate times its price and the standard
 * deviation at the money. That rate is learnt over time, but a run of new prices that lie on a smooth curve belies it.
 */
final class TradeScatter {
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
        if (singles.size() < Roughness.FEWEST) {
            return learnt;
        }
        double[] rates = Roughness.rates(
                        singles.stream().mapToDouble(Observation::y).toArray(),
                        singles.stream().mapToDouble(Observation::stdev).toArray(),
                        i -> LEEWAY
                                * Math.pow(
                                        singles.get(i).noise() / singles.get(i).vega(), 2),
                        i -> singles.get(i).price()
                                * atTheMoney
                                / Math.pow(singles.get(i).vega(), 2))
                .toArray();
        return rates.length == 0 ? learnt : Math.max(0, Math.min(learnt, LEEWAY * Ranks.median(rates)));
    }
}
