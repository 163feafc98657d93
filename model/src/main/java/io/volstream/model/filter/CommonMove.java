package io.volstream.model.filter;

import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.product.ProcessNoise;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The common move of all carried smiles that best explains the new quotes.
 *
 * <p>Most steps are ordinary, some are calm and some are jumps. So the step's covariance is tried at multiples of its usual size, and the
 * likeliest is taken. A jump that few quotes show moves only the level of their own expiries, so that it is undone if they
 * come back. One that many show also moves the shapes, and the silent expiries but for those that are still on offer.
 */
final class CommonMove {
    /** Each size of jump has this many times the variance of the one before, and is 3.5 times rarer: twice the log of that. */
    private static final double RUNG = 6;

    private static final double RUNG_COST = 2.5;

    /** So many rungs take a second's usual move to a doubling of volatility. */
    private static final int RUNGS = 10;

    /** And so many take a usual move down to a fifteenth. Without them the paper's online experiment scatters by a seventh more. */
    private static final int CALM_RUNGS = 3;

    /** A quote counts for less once it is this many standard deviations from the common move. Set on MCX's trades. */
    private static final double REACH = 1.8;

    /** Keeps a covariance invertible. It is a hundredth of a basis point of volatility. */
    private static final double LEAST_VARIANCE = 1e-12;

    private final Trial trial;
    private final TermFilter.Posterior posterior;

    /**
     * The filter under one size of step.
     *
     * @param jumps by expiry, the multiple of the usual variance
     * @param cost minus twice the log-likelihood
     * @param misfit by how much the squares of the surprises, in standard deviations, exceed their expected sum
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Trial(
            int rung,
            double[] jumps,
            List<TermFilter.Covariance> prior,
            TermFilter filter,
            double cost,
            double misfit) {}

    private final Search search;
    private final List<TermFilter.Covariance> unknown;

    /** Calm quotes are no proof that the silent expiries were calm, so those stay as unknown as after an ordinary step. */
    private CommonMove(Trial trial, Search search) {
        this.trial = trial;
        this.search = search;
        posterior = trial.filter.smooth();
        boolean unproven = trial.rung < 0
                && search.expiries.stream().anyMatch(one -> one.innovations().isEmpty());
        unknown = (unproven ? search.trial(0).filter.smooth() : posterior).covariances();
    }

    /** Screens and weighs the innovations of at least one expiry, and returns the move. */
    static CommonMove of(List<ExpiryInnovations> expiries, ProcessNoise noise) {
        Search search = new Search(expiries, noise);
        search.screen();
        CommonMove move = reweighed(search);
        return move.restsOnOneExpirysWord() ? reweighed(search.confined()) : move;
    }

    private static CommonMove reweighed(Search search) {
        List<ExpiryInnovations> expiries = search.expiries;
        CommonMove first = new CommonMove(search.likeliest(), search);
        boolean reweighed = false;
        for (int e = 0; e < expiries.size(); e++) {
            for (Innovation one : expiries.get(e).innovations()) {
                double residual = one.residual(first.mean(e));
                one.weight = Math.min(1, REACH * REACH * one.variance(first.jump(e)) / (residual * residual));
                reweighed |= one.weight < 0.5;
            }
        }
        // Only a jump can have been the work of the quotes that now count for less.
        return reweighed
                ? new CommonMove(first.trial.rung > 0 ? search.likeliest() : search.trial(first.trial.rung), search)
                : first;
    }

    /** Returns whether a single expiry's quotes would move a silent one by a multiple. Wrong prices are then the likelier cause. */
    private boolean restsOnOneExpirysWord() {
        double furthest = 0;
        for (int e = 0; e < search.expiries.size(); e++) {
            furthest = search.heard.get(e) ? furthest : Math.max(furthest, Math.abs(mean(e)[0]));
        }
        return search.heard.cardinality() == 1 && furthest > Math.log(Significance.MULTIPLE);
    }

    private static final class Search {
        private final List<ExpiryInnovations> expiries;

        /** By expiry and factor: the variance of an ordinary step, and its correlation with the previous expiry's. */
        private final double[][] variances;

        private final double[][] correlations;

        /** The expiries that have news, and those that a jump reaches. */
        private final BitSet heard = new BitSet();

        private final BitSet reached = new BitSet();
        private boolean widely;

        Search(List<ExpiryInnovations> expiries, ProcessNoise noise) {
            this.expiries = expiries;
            variances = new double[expiries.size()][ProcessNoise.SHAPES];
            correlations = new double[expiries.size()][ProcessNoise.SHAPES];
            for (int e = 0; e < expiries.size(); e++) {
                Prediction predicted = expiries.get(e).predicted();
                for (int shape = 0; shape < ProcessNoise.SHAPES; shape++) {
                    variances[e][shape] = predicted.activity() * noise.variance(shape, predicted.tau);
                    correlations[e][shape] = e == 0
                            ? 0
                            : noise.correlation(shape, expiries.get(e - 1).predicted().tau, predicted.tau);
                }
            }
        }

        /** Holds back the lone quotes that not even a wild step explains, and finds how far a jump would reach. */
        void screen() {
            int news = 0;
            for (int e = 0; e < expiries.size(); e++) {
                for (Innovation one : expiries.get(e).innovations()) {
                    one.forgetVerdict();
                }
                if (!expiries.get(e).innovations().isEmpty()) {
                    SurpriseScreen.apply(
                            expiries,
                            e,
                            prior(e, Significance.FAT_TAILS, 0, ProcessNoise.SHAPES)
                                    .own());
                }
                for (Innovation one : expiries.get(e).innovations()) {
                    if (one.standing == Innovation.Standing.NEWS) {
                        heard.set(e);
                        news++;
                    }
                }
            }
            widely = news >= ExpiryInnovations.MANY;
            for (int e = 0; e < expiries.size(); e++) {
                reached.set(e, heard.get(e) || (widely && !expiries.get(e).onOffer()));
            }
        }

        /** Starts again, and keeps a jump from the silent expiries. */
        Search confined() {
            screen();
            reached.and(heard);
            return this;
        }

        Trial likeliest() {
            Trial ordinary = trial(0);
            return ordinary.misfit < 2 * RUNG_COST ? descend(ordinary) : climb(ordinary);
        }

        /** A smaller step saves complexity at the most, and is tried only while that could pay for it. */
        private Trial descend(Trial ordinary) {
            Trial best = ordinary;
            for (int rung = -1; rung >= -CALM_RUNGS && best.filter.complexity() > 2 * RUNG_COST; rung--) {
                Trial next = trial(rung);
                if (next.cost >= best.cost) {
                    break;
                }
                best = next;
            }
            return best;
        }

        private Trial climb(Trial ordinary) {
            Trial best = ordinary;
            Trial last = ordinary;
            for (int rung = 1; rung <= RUNGS; rung++) {
                Trial next = trial(rung);
                // A rung that costs no more than its own price has changed nothing yet, and a higher one may.
                if (next.cost > last.cost + RUNG_COST + 1) {
                    break;
                }
                best = next.cost < best.cost ? next : best;
                last = next;
            }
            return best;
        }

        Trial trial(int rung) {
            double[] jumps = new double[expiries.size()];
            List<Evidence> evidence = new ArrayList<>();
            List<TermFilter.Covariance> prior = new ArrayList<>();
            double squares = 0;
            int quotes = 0;
            double cost = Math.abs(rung) * RUNG_COST;
            for (int e = 0; e < jumps.length; e++) {
                jumps[e] = reached.get(e) ? Math.pow(RUNG, rung) : 1;
                Evidence own = Evidence.of(expiries.get(e).innovations(), jumps[e]);
                evidence.add(own);
                prior.add(prior(e, jumps[e], e == 0 ? 0 : jumps[e - 1], widely ? ProcessNoise.SHAPES : 1));
                squares += own.squares();
                quotes += own.quotes();
                cost += own.widening();
            }
            TermFilter filter = new TermFilter(prior, evidence);
            double left = squares - filter.explained();
            return new Trial(rung, jumps, prior, filter, cost + left + filter.complexity(), left - quotes);
        }

        /** Returns what was unknown of an expiry plus a step, in which its first few factors jump, as do the previous expiry's. */
        private TermFilter.Covariance prior(int e, double jump, double previousJump, int jumping) {
            TermFilter.Covariance carried = expiries.get(e).predicted().before.error();
            double[] own = carried.own().rows();
            double[] link = carried.link().rows();
            for (int i = 0, at = 0; i < ProcessNoise.SHAPES; i++, at += TermFilter.FACTORS + 1) {
                double step = (i < jumping ? jump : 1) * variances[e][i];
                own[at] += step + LEAST_VARIANCE;
                link[at] += e == 0
                        ? 0
                        : correlations[e][i] * Math.sqrt(step * (i < jumping ? previousJump : 1) * variances[e - 1][i]);
            }
            own[own.length - 1] += Math.pow(expiries.get(e).futureError(), 2) + LEAST_VARIANCE * LEAST_VARIANCE;
            return new TermFilter.Covariance(SmallMatrix.ofRows(own), SmallMatrix.ofRows(link));
        }
    }

    /** Returns the multiple of the usual variance that an expiry's step had. */
    double jump(int expiry) {
        return trial.jumps[expiry];
    }

    /** Returns the variance of a factor before the quotes over what it is after an ordinary step. Less of it jumps, the more was carried. */
    double widening(int expiry, int shape) {
        double carried =
                search.expiries.get(expiry).predicted().before.error().own().get(shape, shape);
        return prior(expiry).own().get(shape, shape) / (carried + search.variances[expiry][shape] + LEAST_VARIANCE);
    }

    /** Returns the move of an expiry's factors. The last is by how much, relatively, its future was too low. */
    double[] mean(int expiry) {
        return posterior.means().get(expiry);
    }

    /** Returns the covariance of that move before the quotes. */
    TermFilter.Covariance prior(int expiry) {
        return trial.prior.get(expiry);
    }

    /** Returns the same after them. */
    TermFilter.Covariance posterior(int expiry) {
        return posterior.covariances().get(expiry);
    }

    /** Returns what is left unknown of an expiry's smile. The future's error belongs to these quotes alone. That a silent
     * expiry has jumped with the others is a guess, which ordinary days' correlations do not vouch for. */
    TermFilter.Covariance error(int expiry) {
        double[] ofSmile = TermFilter.loadings(1);
        SmallMatrix own = unknown.get(expiry).own().scaled(ofSmile, ofSmile);
        if (trial.rung > 0 && search.expiries.get(expiry).innovations().isEmpty()) {
            own = own.plus(
                    Math.pow(Significance.APART * mean(expiry)[0], 2), SmallMatrix.diagonal(TermFilter.loadings(0)));
        }
        return new TermFilter.Covariance(own, unknown.get(expiry).link().scaled(ofSmile, ofSmile));
    }
}
