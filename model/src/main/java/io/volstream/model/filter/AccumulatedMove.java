package io.volstream.model.filter;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.product.ProcessNoise;
import io.volstream.model.response.MarketMove;

/**
 * What has happened to one smile since the last lesson was drawn from it. Immutable.
 *
 * <p>A move comes to light piecemeal: first the future, then the front's quotes, then the wings. Only the sum of the
 * corrections shows how the parts really moved together; each one alone shows what was assumed of that.
 */
final class AccumulatedMove {
    static final AccumulatedMove NONE = new AccumulatedMove(MarketMove.NONE, 0, new double[3 * ProcessNoise.SHAPES]);

    final MarketMove market;

    /** The days of news after the first step, which may have been a whole night. */
    final double sinceFirst;

    /** For each shape its corrections, their expected square, and their expected product with the previous expiry's. */
    private final double[] sums;

    private AccumulatedMove(MarketMove market, double sinceFirst, double[] sums) {
        this.market = market;
        this.sinceFirst = sinceFirst;
        this.sums = sums;
    }

    /** Adds one update of an expiry. An estimate's expected square is the variance that it has removed, as of an ordinary step: or a jump would explain away what is to be learnt. */
    AccumulatedMove plus(MarketMove step, CommonMove common, int e) {
        double[] move = common.mean(e);
        TermFilter.Covariance before = common.prior(e);
        TermFilter.Covariance after = common.posterior(e);
        double[] next = sums.clone();
        for (int shape = 0; shape < ProcessNoise.SHAPES; shape++) {
            next[3 * shape] += move[shape];
            double widening = common.widening(e, shape);
            double ofBoth = Math.sqrt(widening * common.widening(Math.max(0, e - 1), shape));
            next[3 * shape + 1] += (before.own().get(shape, shape) - after.own().get(shape, shape)) / widening;
            next[3 * shape + 2] +=
                    (before.link().get(shape, shape) - after.link().get(shape, shape)) / ofBoth;
        }
        return new AccumulatedMove(market.plus(step), market.activity() == 0 ? 0 : sinceFirst + step.activity(), next);
    }

    double move(int shape) {
        return sums[3 * shape];
    }

    double expectedSquare(int shape) {
        return sums[3 * shape + 1];
    }

    double expectedProduct(int shape) {
        return sums[3 * shape + 2];
    }

    void write(Encoder out) {
        out.number(market.days())
                .number(market.clock())
                .number(market.move())
                .number(market.deviations())
                .number(market.size());
        out.number(sinceFirst).numbers(sums);
    }

    static AccumulatedMove read(Decoder in) {
        return new AccumulatedMove(
                new MarketMove(in.number(), in.number(), in.number(), in.number(), in.number()),
                in.number(),
                in.numbers());
    }
}
