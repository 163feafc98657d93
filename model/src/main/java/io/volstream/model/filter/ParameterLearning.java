package io.volstream.model.filter;

import io.volstream.model.clean.Observation;
import io.volstream.model.kernel.matrix.NormalEquations;
import io.volstream.model.product.ProcessNoise;
import io.volstream.model.product.ProductModel;
import io.volstream.model.product.ResponseEstimate;
import io.volstream.model.product.VarianceScore;
import io.volstream.model.response.MarketMove;
import io.volstream.model.shape.SmileShape;

/** Learns from a product's own past: the size of its moves from each update, and its response from each half hour or day. */
final class ParameterLearning {
    /** The days of news that make a lesson: half an hour. Over shorter steps quotes lag their futures, which must not pass for a response. */
    private static final double SPAN = 1 / 48.0;

    /** Where the response is compared with a smile's move, in standard deviations from the money. */
    private static final double[] POINTS = {-1.5, -0.75, 0, 0.75, 1.5};

    /** A lesson counts as if its misses were at least this share of their usual variance, lest a still day outweigh all others. */
    private static final double QUIETEST = 0.04;

    /** A share that is shown below this is too rough to divide by. */
    private static final double LEAST_SHOWN = 0.03;

    /** A quote's residual is not learnt from if the common move has taken up more than 0.7 of its variance. */
    private static final double LEAST_FREEDOM = 0.3;

    private ParameterLearning() {}

    /** Returns the knowledge with the lesson of the smiles' accumulated moves drawn, if a step of some trading days completes it. */
    static Knowledge beforeStep(Knowledge last, double days) {
        FilterState state = last.state();
        if (state.smiles.stream().noneMatch(smile -> smile.since().sinceFirst + days >= SPAN)) {
            return last;
        }
        return new Knowledge(
                last.model()
                        .withDynamics(
                                response(last), proportions(state, last.model().moves())),
                state.withSmiles(
                        state.smiles.stream().map(SmileEstimate::afterLesson).toList()));
    }

    /** Returns the model after what one update shows of the size of the moves, and of the noise of its quotes. */
    static ProductModel afterUpdate(Measurement measured) {
        ProductModel model = measured.step().model();
        CommonMove move = measured.move();
        Residuals residuals = new Residuals(measured.step());
        double squares = 0;
        double shown = 0;
        for (int e = 0; move != null && e < measured.expiries().size(); e++) {
            double before = move.prior(e).own().get(0, 0);
            double removed = before - move.posterior(e).own().get(0, 0);
            if (removed > 1e-6 * before) {
                squares += removed
                        / before
                        * Math.min(VarianceScore.WILDEST, move.widening(e, 0) * Math.pow(move.mean(e)[0], 2) / removed);
                shown += removed / before;
            }
            for (Innovation one : measured.expiries().get(e).innovations()) {
                residuals.add(one, move, e, measured.expiries().get(e).predicted().atTheMoney);
            }
        }
        return model.withQuotes(measured.cleaned().ticks(), model.noise().after(residuals.mids, residuals.trades))
                .withDynamics(model.response(), model.moves().afterUpdate(squares / shown, shown, residuals.own));
    }

    /** What the common move leaves of the quotes' surprises, by the noise that it speaks of. */
    private record Residuals(TimeStep step, VarianceScore own, VarianceScore mids, VarianceScore trades) {
        Residuals(TimeStep step) {
            this(step, new VarianceScore(), new VarianceScore(), new VarianceScore());
        }

        void add(Innovation one, CommonMove move, int e, double atTheMoney) {
            StrikeEstimate.Latest latest = one.arrival.quote().latest();
            StrikeEstimate.Latest past = one.expected.latest();
            if (one.index < 0 || (latest.price() == past.price() && latest.kind() != Observation.Kind.MID)) {
                return;
            }
            double variance = one.variance(move.jump(e));
            double free = one.standing == Innovation.Standing.NEWS
                    ? 1 - move.posterior(e).own().quadratic(one.loadings) / variance
                    : 1;
            if (!(free > LEAST_FREEDOM)) {
                return;
            }
            double residual = one.residual(move.mean(e)) / Math.sqrt(free);
            // The noise of a price is in the surprise twice: in this quote, and in what is left of the earlier ones.
            double both = (1 + one.expected.share()) / (latest.sensitivity() * latest.sensitivity());
            if (latest.kind() == Observation.Kind.SINGLE
                    && step.relativeNoise() == 0
                    && latest.time() - past.time() <= StrikeUpdate.SESSION) {
                trades.add(residual, variance, both * one.arrival.seen().price() * atTheMoney, one.arrival.scatter());
            } else {
                double rate = step.moves().ownRate();
                own.add(residual, variance, (move.jump(e) * one.own + one.expected.ownVariance()) / rate, rate);
            }
            if (latest.kind() == Observation.Kind.MID) {
                mids.add(
                        residual,
                        variance,
                        both * latest.noise() * latest.noise(),
                        step.model().noise().midShare());
            }
        }
    }

    private static ProcessNoise proportions(FilterState state, ProcessNoise noise) {
        ProcessNoise.Proportions seen = noise.proportions();
        for (int e = 0; e < state.smiles.size(); e++) {
            SmileEstimate smile = state.smiles.get(e);
            SmileEstimate previous = state.smiles.get(Math.max(0, e - 1));
            AccumulatedMove own = smile.since();
            for (int shape = 0; shape < ProcessNoise.SHAPES; shape++) {
                if (own.expectedSquare(shape) > 0) {
                    seen.addMove(
                            shape,
                            state.tau(smile),
                            Math.pow(own.move(shape), 2) / own.expectedSquare(shape),
                            smile.shown(shape));
                }
                double ratio =
                        Math.sqrt(noise.variance(shape, state.tau(smile)) / noise.variance(shape, state.tau(previous)));
                double apart = own.move(shape) - ratio * previous.since().move(shape);
                double expected = own.expectedSquare(shape)
                        + ratio * (ratio * previous.since().expectedSquare(shape) - 2 * own.expectedProduct(shape));
                if (e > 0 && own.expectedProduct(shape) > 0 && expected > 0) {
                    seen.addParting(
                            shape,
                            state.tau(previous),
                            state.tau(smile),
                            apart * apart / expected,
                            smile.shown(shape) * previous.shown(shape));
                }
            }
        }
        return seen.learnt();
    }

    /** Returns the response with the lesson that is still accruing, if that is already a whole one, as after a night. */
    static ResponseEstimate latestResponse(Knowledge known) {
        return known.state().smiles.stream()
                        .anyMatch(smile -> smile.since().market.days() > 2 * SPAN)
                ? response(known)
                : known.model().response();
    }

    /** The accrued moves count as one observation, since they share their error, and for less the worse they were foretold. */
    private static ResponseEstimate response(Knowledge known) {
        FilterState surface = known.state();
        ProcessNoise moves = known.model().moves();
        NormalEquations missed = new NormalEquations(MarketMove.TERMS);
        double count = 0;
        double squares = 0;
        double activity = 0;
        for (SmileEstimate smile : surface.smiles) {
            MarketMove since = smile.since().market;
            double[] y = smile.logMoneyness(surface.shift);
            SmileShape smooth = smile.shape();
            for (double z : POINTS) {
                double at = z * smooth.atTheMoney();
                double[] loadings = TermFilter.loadings(MarketMove.wing(z));
                double move = 0;
                double usual = 0;
                for (int shape = 0; shape < ProcessNoise.SHAPES; shape++) {
                    // A correction is only the shown share of the true move.
                    move += loadings[shape] * smile.since().move(shape) / Math.max(LEAST_SHOWN, smile.shown(shape));
                    usual += loadings[shape]
                            * loadings[shape]
                            * since.activity()
                            * moves.variance(shape, surface.tau(smile));
                }
                double unknown = Math.max(0, smile.error().own().quadratic(loadings));
                if (at >= y[0] && at <= y[y.length - 1] && usual > 0) {
                    double weight = Math.min(smile.shown(0), z == 0 ? 1 : 2 * smile.shown(1));
                    double slide = smooth.logStdev(at) - smooth.logStdev(at + since.move());
                    missed.add(
                            since.terms(surface.tau(smile), MarketMove.wing(z), slide),
                            move,
                            weight / (usual + unknown));
                    squares += weight * move * move / (usual + unknown);
                    activity += weight * since.activity();
                    count += weight;
                }
            }
        }
        ResponseEstimate before = known.model().response();
        return count == 0
                ? before
                : before.after(
                        activity / count,
                        missed,
                        Math.min(1, activity / count / SPAN) / (QUIETEST * Math.max(1, count) + squares));
    }
}
