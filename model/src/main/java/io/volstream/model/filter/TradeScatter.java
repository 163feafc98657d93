package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.Roughness;
import io.volstream.model.kernel.statistics.Ranks;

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
        int most = smile.observations().size();
        if (learnt == 0 || most < Roughness.FEWEST) {
            return learnt;
        }
        double[] y = new double[most];
        double[] stdev = new double[most];
        double[] rounding = new double[most];
        double[] perRate = new double[most];
        int count = 0;
        for (Observation one : smile.observations()) {
            if (one.kind() == Observation.Kind.SINGLE && one.stdev() > 0 && one.vega() > 0) {
                double inverse = 1 / (one.vega() * one.vega());
                y[count] = one.y();
                stdev[count] = one.stdev();
                rounding[count] = LEEWAY * one.noise() * one.noise() * inverse;
                perRate[count++] = one.price() * atTheMoney * inverse;
            }
        }
        double[] rates = Roughness.rates(y, stdev, rounding, perRate, count < Roughness.FEWEST ? 0 : count);
        return rates.length == 0 ? learnt : Math.max(0, Math.min(learnt, LEEWAY * Ranks.median(rates)));
    }
}
