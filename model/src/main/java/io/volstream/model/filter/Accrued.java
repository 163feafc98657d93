package io.volstream.model.filter;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.response.Passage;

/**
 * What has happened to one smile since the last lesson was drawn from it. Immutable.
 *
 * <p>A move comes to light piecemeal: first the future, then the front's quotes, then the wings. Only the sum of the
 * corrections shows how the parts really moved together; each one alone shows what was assumed of that.
 */
final class Accrued {
    static final Accrued NONE = new Accrued(Passage.NONE, 0, new double[3 * SmileMoves.SHAPES]);

    final Passage passage;

    /** The days of news after the first step, which may have been a whole night. */
    final double sinceFirst;

    /** For each shape its corrections, their expected square, and their expected product with the previous expiry's. */
    private final double[] sums;

    private Accrued(Passage passage, double sinceFirst, double[] sums) {
        this.passage = passage;
        this.sinceFirst = sinceFirst;
        this.sums = sums;
    }

    /** Adds one update. An estimate's expected square is the variance that it has removed. */
    Accrued plus(Passage step, double[] move, TermFilter.Covariance before, TermFilter.Covariance after) {
        double[] next = sums.clone();
        for (int shape = 0; shape < SmileMoves.SHAPES; shape++) {
            next[3 * shape] += move[shape];
            next[3 * shape + 1] += before.own().get(shape, shape) - after.own().get(shape, shape);
            next[3 * shape + 2] +=
                    before.link().get(shape, shape) - after.link().get(shape, shape);
        }
        return new Accrued(passage.plus(step), passage.activity() == 0 ? 0 : sinceFirst + step.activity(), next);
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
        out.number(passage.days())
                .number(passage.clock())
                .number(passage.move())
                .number(passage.deviations())
                .number(passage.size());
        out.number(sinceFirst).numbers(sums);
    }

    static Accrued read(Decoder in) {
        return new Accrued(
                new Passage(in.number(), in.number(), in.number(), in.number(), in.number()),
                in.number(),
                in.numbers());
    }
}
