package io.volstream.model.filter;

import io.volstream.model.clean.Observation;
import io.volstream.model.clean.StoredQuotes;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one strike: its quotes so far, averaged and restated to the present. Prices are divided by the
 * shifted future, as in an {@link Observation}.
 *
 * @param strike the strike as it is listed
 * @param stdev the implied volatility times the root of tau; for a price that tells none, that of the smile there
 * @param offset the time value less Black's at {@code stdev}; 0 for a price that tells its volatility
 * @param latest the last quote
 * @param share the variance of the price over that of the last quote alone
 * @param ownVariance the variance of log volatility that the strike has gained on its own since then
 */
record StrikeEstimate(double strike, double stdev, double offset, Latest latest, double share, double ownVariance) {
    /**
     * The last quote of a strike.
     *
     * @param kind what its price said
     * @param inTheMoney its sign if it was in the money, and otherwise 0
     * @param time its time in milliseconds
     * @param price its price or mid as it was quoted
     * @param noise its standard deviation, apart from a stated relative noise
     * @param variance its whole variance
     * @param tolerance half its spread, or one tick
     * @param sensitivity the derivative of its price by log volatility
     */
    record Latest(
            Observation.Kind kind,
            int inTheMoney,
            long time,
            double price,
            double noise,
            double variance,
            double tolerance,
            double sensitivity) {
        Latest at(double newSensitivity) {
            return new Latest(kind, inTheMoney, time, price, noise, variance, tolerance, newSensitivity);
        }
    }

    /** Returns the derivative of a price by log volatility, which is kept from vanishing. */
    static double sensitivity(double y, double stdev) {
        return sensitivityOf(Black.vega(y, stdev), stdev);
    }

    static double sensitivityOf(double vega, double stdev) {
        return Math.max(1e-12, vega * stdev);
    }

    boolean isBound() {
        return latest.kind == Observation.Kind.BOUND;
    }

    /** Returns the variance of log volatility, at a sensitivity. */
    double variance(double sensitivity) {
        double least = Math.min(sensitivity, latest.sensitivity);
        return share * latest.variance / (least * least) + ownVariance;
    }

    /** Returns whether the noise is under 15% of the sensitivity. Beyond that, high and low prices would not average out in volatility. */
    boolean tellsItsVolatility() {
        return stdev > 0
                && stdev < 10
                && (isBound() || share * latest.variance < 0.15 * 0.15 * latest.sensitivity * latest.sensitivity);
    }

    /** Returns the strike as one that is known by its time value alone, given the smile's standard deviation there. */
    StrikeEstimate onSmile(double y, double timeValue, double smile) {
        double vega = Black.vega(y, smile);
        return new StrikeEstimate(
                strike,
                smile,
                timeValue - Black.otmPrice(y, smile, vega),
                latest.at(sensitivityOf(vega, smile)),
                share,
                ownVariance);
    }

    /**
     * Returns the factor by which the price's noise has grown, now that it has a sensitivity. A strike that has come
     * nearer the money keeps its error of volatility, and one that has gone further keeps its error of price.
     */
    double growth(double sensitivity) {
        return Math.max(1, sensitivity / latest.sensitivity);
    }

    /** Returns the change of log volatility if the future of a call (1) or put (-1) was really dearer by a relative amount of 1. */
    double byFuture(int sign, double y) {
        return byFuture(sign, y, stdev, Black.vega(y, stdev));
    }

    /** Returns the same for a quote that was read at another standard deviation, and its vega. */
    double byFuture(int sign, double y, double read, double vega) {
        // Deep in the money the ratio overflows, and the delta is whole.
        double delta = vega * Black.deltaOverVega(sign, y, read);
        return (Math.abs(delta) < 1 ? delta : sign) / latest.sensitivity;
    }

    double timeValue(double y) {
        return Black.otmPrice(y, stdev) + offset;
    }

    StrikeEstimate moved(double factor, double moreVariance) {
        return new StrikeEstimate(strike, stdev * factor, offset, latest, share, ownVariance + moreVariance);
    }

    /** Returns the quote at the same price under another shift, or null if it has no volatility there. */
    @Nullable
    StrikeEstimate reshifted(double future, double from, double to) {
        double ratio = (future + from) / (future + to);
        double y = Math.log((strike + to) / (future + to));
        double next = ratio > 0 && Double.isFinite(y)
                ? Black.impliedStdev(y, ratio * Black.otmPrice(Math.log((strike + from) / (future + from)), stdev))
                : 0;
        if (!(next > 0 && Double.isFinite(next))) {
            return null;
        }
        Latest scaled = new Latest(
                latest.kind,
                latest.inTheMoney,
                latest.time,
                latest.price,
                ratio * latest.noise,
                ratio * ratio * latest.variance,
                ratio * latest.tolerance,
                sensitivity(y, next));
        return new StrikeEstimate(strike, next, ratio * offset, scaled, share, ownVariance);
    }

    void write(Encoder out) {
        out.number(strike).number(stdev).number(offset);
        out.small(StoredQuotes.KINDS.indexOf(latest.kind))
                .small(latest.inTheMoney)
                .count(latest.time)
                .number(latest.price);
        out.number(latest.noise)
                .number(latest.variance)
                .number(latest.tolerance)
                .number(latest.sensitivity);
        out.number(share).number(ownVariance);
    }

    static StrikeEstimate read(Decoder in) {
        return new StrikeEstimate(
                in.number(),
                in.number(),
                in.number(),
                new Latest(
                        StoredQuotes.KINDS.get(in.small()),
                        in.small(),
                        in.count(),
                        in.number(),
                        in.number(),
                        in.number(),
                        in.number(),
                        in.number()),
                in.number(),
                in.number());
    }
}
