package io.volstream.model.filter;

import io.volstream.model.clean.Observation;
import io.volstream.model.kernel.matrix.NormalEquations;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.response.Passage;
import java.util.List;

/** Learns from a product's own past: the size of its moves from each update, and its response from each half hour or day. */
final class Lessons {
    /** The days of news that make a lesson: half an hour. Over shorter steps quotes lag their futures, which must not pass for a response. */
    private static final double SPAN = 1 / 48.0;

    /** Where the response is compared with a smile's move, in standard deviations from the money. */
    private static final double[] POINTS = {-1.5, -0.75, 0, 0.75, 1.5};

    /** A lesson counts as if its misses were at least this share of their usual variance, lest a still day outweigh all others. */
    private static final double QUIETEST = 0.04;

    /** A share that is shown below this is too rough to divide by. */
    private static final double LEAST_SHOWN = 0.03;

    private Lessons() {}

    /** Returns whether the smiles' accrued moves are complete, before a step of some trading days. */
    static boolean areDue(List<CarriedSmile> smiles, double days) {
        return smiles.stream().anyMatch(smile -> smile.since().sinceFirst + days >= SPAN);
    }

    /** Returns the moves after what one update shows of their size, and of the scatter of its quotes. */
    static SmileMoves ofUpdate(
            SmileMoves before, List<ExpiryNews> expiries, Correction correction, boolean noiseStated) {
        SmileMoves.Lesson lesson = before.lesson();
        for (int e = 0; e < expiries.size(); e++) {
            ExpiryNews news = expiries.get(e);
            SmallMatrix left = correction.posterior.covariances().get(e).own();
            double[] move = correction.posterior.means().get(e);
            lesson.addMove(move, correction.prior.get(e).own(), left, correction.jump);
            for (Innovation one : news.innovations()) {
                CarriedQuote.Latest latest = one.arrival.quote().latest();
                CarriedQuote.Latest past = one.expected.latest();
                double variance = one.variance(correction.jump);
                if (one.index < 0 || (latest.price() == past.price() && latest.kind() != Observation.Kind.MID)) {
                    continue;
                }
                boolean trade = latest.kind() == Observation.Kind.SINGLE
                        && !noiseStated
                        && latest.time() - past.time() <= StrikeUpdate.SESSION;
                // The noise of a price is in the surprise twice: in this quote, and in what is left of the earlier
                // ones.
                double both = (1 + one.expected.share()) / (latest.sensitivity() * latest.sensitivity());
                // The common move has taken up a part of the quote's own variance.
                double free =
                        one.standing == Innovation.Standing.NEWS ? 1 - left.quadratic(one.loadings) / variance : 1;
                if (free > 0.3) {
                    double residual = one.residual(move) / Math.sqrt(free);
                    if (trade) {
                        lesson.addTrade(
                                residual,
                                variance,
                                both * one.arrival.seen().price() * news.predicted().atTheMoney,
                                one.arrival.scatter());
                    } else {
                        lesson.addOwn(residual, variance, correction.jump * one.own + one.expected.drift());
                    }
                    if (latest.kind() == Observation.Kind.MID) {
                        lesson.addMid(residual, variance, both * latest.noise() * latest.noise());
                    }
                }
            }
        }
        return lesson.learnt();
    }

    /** Returns the response with the lesson that is still accruing, if that is already a whole one, as after a night. */
    static ResponseEstimate latestResponse(CarriedSurface surface) {
        return surface.smiles.stream().anyMatch(smile -> smile.since().passage.days() > 2 * SPAN)
                ? response(surface)
                : surface.learnt.response();
    }

    /** The accrued moves count as one observation, since they share their error, and for less the worse they were foretold. */
    static ResponseEstimate response(CarriedSurface surface) {
        SmileMoves moves = surface.learnt.moves();
        double[] taus = surface.taus();
        NormalEquations missed = new NormalEquations(Passage.TERMS);
        double count = 0;
        double squares = 0;
        double activity = 0;
        for (int e = 0; e < taus.length; e++) {
            CarriedSmile smile = surface.smiles.get(e);
            Passage since = smile.since().passage;
            double[] y = smile.logMoneyness(surface.shift);
            SmoothSmile smooth = new SmoothSmile(smile.quotes(), y, smile.atTheMoney());
            for (double z : POINTS) {
                double at = z * smooth.atTheMoney();
                double[] loadings = SmileMoves.loadings(Passage.wing(z));
                double move = 0;
                double usual = 0;
                for (int shape = 0; shape < SmileMoves.SHAPES; shape++) {
                    // A correction is only the shown share of the true move.
                    move += loadings[shape] * smile.since().move(shape) / Math.max(LEAST_SHOWN, smile.shown(shape));
                    usual += loadings[shape] * loadings[shape] * since.activity() * moves.variance(shape, taus[e]);
                }
                double unknown = Math.max(0, smile.error().own().quadratic(loadings));
                if (at >= y[0] && at <= y[y.length - 1] && usual > 0) {
                    double weight = Math.min(smile.shown(0), z == 0 ? 1 : 2 * smile.shown(1));
                    double slide = smooth.logAt(at) - smooth.logAt(at + since.move());
                    missed.add(since.terms(taus[e], Passage.wing(z), slide), move, weight / (usual + unknown));
                    squares += weight * move * move / (usual + unknown);
                    activity += weight * since.activity();
                    count += weight;
                }
            }
        }
        ResponseEstimate before = surface.learnt.response();
        return count == 0
                ? before
                : before.after(
                        activity / count,
                        missed,
                        Math.min(1, activity / count / SPAN) / (QUIETEST * Math.max(1, count) + squares));
    }
}
