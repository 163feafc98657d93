package io.volstream.model.fit.tikhonov;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.Observation;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;

/**
 * How far one expiry's prices scatter about any smooth surface.
 *
 * @param absolute the noise of a single price beyond its rounding, as a share of the future
 * @param relative and more of it, as a share of the price
 * @param spreadShare the noise of a mid, over that of a value that is uniform within the spread
 * @param reach the residual, in standard deviations, beyond which a price counts for less
 */
public record Noise(double absolute, double relative, double spreadShare, double reach) {
    /** The relative error of volatility that the solver's grid may leave at the money. */
    public static final double GRID_ERROR = 2e-4;

    private static final double LEAST_PRICE = 2e-8;

    /** Returns the standard deviation of a price, to which a relative error {@code slack} of volatility is added. */
    public double of(Observation one, CleanSmile smile, double slack) {
        double own = one.kind() == Observation.Kind.MID ? spreadShare * one.noise() : one.noise();
        double share = relative * one.price();
        double scatter = one.kind() == Observation.Kind.SINGLE ? absolute * absolute + share * share : 0;
        double floor = floor(one, smile, slack);
        return Math.sqrt(
                one.share() * one.share() * (own * own + scatter) + one.staleness() * one.staleness() + floor * floor);
    }

    /** Returns what the model itself may get wrong in a price. */
    public static double floor(Observation one, CleanSmile smile, double slack) {
        double stdev = one.stdev() > 0 ? one.stdev() : smile.outline().stdevAt(one.y());
        double vega = one.stdev() > 0 ? one.vega() : Black.vega(one.y(), stdev);
        double distance = one.y() / stdev;
        return (GRID_ERROR + slack) * vega * stdev * (1 + distance * distance / 4) + LEAST_PRICE;
    }

    void write(Encoder out) {
        out.number(absolute).number(relative).number(spreadShare).number(reach);
    }

    static Noise read(Decoder in) {
        return new Noise(in.number(), in.number(), in.number(), in.number());
    }
}
