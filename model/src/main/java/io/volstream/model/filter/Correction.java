package io.volstream.model.filter;

import io.volstream.model.kernel.matrix.SmallMatrix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The common move of all carried smiles that best explains the new quotes.
 *
 * <p>Most steps are ordinary, some are calm and some are jumps. So the step's covariance is tried at multiples of its usual
 * size, with and without doubt of the futures, and the likeliest is taken.
 */
final class Correction {
    /** Each size of jump has this many times the variance of the one before, and costs this much in twice the log-likelihood. */
    private static final double RUNG = 6;

    private static final double RUNG_COST = 2.5;

    /** So many rungs take a second's usual move to a doubling of volatility. */
    private static final int RUNGS = 10;

    /** And so many take a usual move down to a fifteenth. */
    private static final int CALM_RUNGS = 3;

    /** A lone quote is doubted only if a step of this many times the usual variance could not explain it: moves have fat tails. */
    private static final double WILD_STEP = 16;

    /** How far a future that is plain wrong may be off, in standard deviations to the expiry. */
    private static final double WRONG_FUTURE = 0.5;

    /** A quote counts for less once it is this many standard deviations from the common move. */
    private static final double REACH = 1.8;

    /** Keeps a covariance invertible. It is a hundredth of a basis point of volatility. */
    private static final double LEAST_VARIANCE = 1e-12;

    /** Among this many quotes, neither a few outliers nor a second reading makes another kind of step the likeliest. */
    private static final int CONCLUSIVE = 200;

    private final Trial trial;
    final double jump;

    final List<TermFilter.Covariance> prior;
    final TermFilter.Posterior posterior;

    private Correction(Trial trial) {
        this.trial = trial;
        this.jump = Math.pow(RUNG, trial.rung);

        this.prior = trial.prior;
        this.posterior = trial.filter.smooth();
    }

    /** The misfit is by how much the squares of the surprises, in standard deviations, exceed their expected sum. */
    private record Trial(
            int rung,
            boolean wrongFuture,
            List<TermFilter.Covariance> prior,
            TermFilter filter,
            double cost,
            double misfit) {}

    /**
     * Screens and weighs the innovations of at least one expiry, and returns the correction.
     *
     * @param earlier that of the same quotes as they were read against other futures, or null
     */
    static Correction of(List<ExpiryNews> expiries, SmileMoves moves, @Nullable Correction earlier) {
        List<TermFilter.Covariance> step = moves.covariances(
                expiries.stream().mapToDouble(news -> news.predicted().tau).toArray(),
                expiries.stream()
                        .mapToDouble(news -> news.predicted().activity())
                        .toArray());
        expiries.forEach(news -> news.innovations().forEach(Innovation::forgetVerdict));
        SurpriseScreen.apply(expiries, prior(expiries, step, WILD_STEP, false));
        Trial chosen = earlier == null ? likeliest(expiries, step) : revised(expiries, step, earlier.trial);
        Correction first = new Correction(chosen);
        boolean reweighed = false;
        for (int e = 0; e < expiries.size(); e++) {
            for (Innovation one : expiries.get(e).innovations()) {
                double residual = one.residual(first.posterior.means().get(e));
                one.weight = Math.min(1, REACH * REACH * one.variance(first.jump) / (residual * residual));
                reweighed |= one.weight < 0.5;
            }
        }
        if (!reweighed) {
            return first;
        }
        // Only a wild step can have been the work of the quotes that now count for less.
        return new Correction(
                chosen.rung > 0 || chosen.wrongFuture
                        ? revised(expiries, step, chosen)
                        : trial(expiries, step, chosen.rung, false));
    }

    /** Returns the likeliest step for quotes that have become less surprising since one was chosen. */
    private static Trial revised(List<ExpiryNews> expiries, List<TermFilter.Covariance> step, Trial chosen) {
        if (expiries.stream().mapToInt(news -> news.innovations().size()).sum() < CONCLUSIVE) {
            return likeliest(expiries, step);
        }
        Trial best = trial(expiries, step, chosen.rung, chosen.wrongFuture);
        while (best.rung > 0) {
            Trial next = trial(expiries, step, best.rung - 1, chosen.wrongFuture);
            if (!(next.cost < best.cost)) {
                break;
            }
            best = next;
        }
        return best;
    }

    private static Trial likeliest(List<ExpiryNews> expiries, List<TermFilter.Covariance> step) {
        Trial ordinary = trial(expiries, step, 0, false);
        if (ordinary.misfit < 2 * RUNG_COST) {
            return descend(expiries, step, ordinary);
        }
        Trial best = climb(expiries, step, ordinary, false);
        double doubting = costOfDoubt(expiries);
        if (doubting > 0 && doubting < best.cost) {
            Trial other = climb(expiries, step, trial(expiries, step, 0, true), true);
            best = other.cost < best.cost ? other : best;
        }
        return best;
    }

    private static double costOfDoubt(List<ExpiryNews> expiries) {
        return expiries.stream()
                .mapToDouble(ExpiryNews::futureJump)
                .filter(Double::isFinite)
                .sum();
    }

    /** A smaller step saves complexity at the most, and is tried only while that could pay for it. */
    private static Trial descend(List<ExpiryNews> expiries, List<TermFilter.Covariance> step, Trial first) {
        Trial best = first;
        for (int rung = -1; rung >= -CALM_RUNGS && best.filter.complexity() > 2 * RUNG_COST; rung--) {
            Trial next = trial(expiries, step, rung, false);
            if (next.cost >= best.cost) {
                break;
            }
            best = next;
        }
        return best;
    }

    private static Trial climb(
            List<ExpiryNews> expiries, List<TermFilter.Covariance> step, Trial first, boolean wrongFuture) {
        Trial best = first;
        Trial last = first;
        for (int rung = 1; rung <= RUNGS; rung++) {
            Trial next = trial(expiries, step, rung, wrongFuture);
            // A rung that costs no more than its own price has changed nothing yet, and a higher one may.
            if (next.cost > last.cost + RUNG_COST + 1) {
                break;
            }
            best = next.cost < best.cost ? next : best;
            last = next;
        }
        return best;
    }

    private static Trial trial(
            List<ExpiryNews> expiries, List<TermFilter.Covariance> step, int rung, boolean wrongFuture) {
        double jump = Math.pow(RUNG, rung);
        List<Evidence> evidence = new ArrayList<>();
        double squares = 0;
        int quotes = 0;

        double cost = Math.abs(rung) * RUNG_COST + (wrongFuture ? costOfDoubt(expiries) : 0);
        for (ExpiryNews news : expiries) {
            Evidence own = Evidence.of(news.innovations(), jump);
            evidence.add(own);
            squares += own.squares();
            quotes += own.quotes();
            cost += own.widening();
        }
        List<TermFilter.Covariance> prior = prior(expiries, step, jump, wrongFuture);
        TermFilter filter = new TermFilter(prior, evidence);
        return new Trial(
                rung,
                wrongFuture,
                prior,
                filter,
                cost + squares - filter.explained() + filter.complexity(),
                squares - filter.explained() - quotes);
    }

    private static List<TermFilter.Covariance> prior(
            List<ExpiryNews> expiries, List<TermFilter.Covariance> step, double jump, boolean wrongFuture) {
        List<TermFilter.Covariance> prior = new ArrayList<>();
        for (int e = 0; e < expiries.size(); e++) {
            ExpiryNews news = expiries.get(e);
            double error = wrongFuture && Double.isFinite(news.futureJump())
                    ? WRONG_FUTURE * news.predicted().atTheMoney
                    : news.futureError();
            TermFilter.Covariance carried = news.predicted().before.error();
            double[] own = carried.own().rows();
            double[] link = carried.link().rows();
            // A step's covariance is diagonal.
            for (int i = 0, at = 0; i < SmileMoves.SHAPES; i++, at += SmileMoves.FACTORS + 1) {
                own[at] += jump * step.get(e).own().get(i, i) + LEAST_VARIANCE;
                link[at] += jump * step.get(e).link().get(i, i);
            }
            own[own.length - 1] += error * error + LEAST_VARIANCE * LEAST_VARIANCE;
            prior.add(new TermFilter.Covariance(SmallMatrix.ofRows(own), SmallMatrix.ofRows(link)));
        }
        return prior;
    }

    /** Returns by how much, relatively, the future that an expiry's quotes were read against was too low. */
    double futureMove(int expiry) {
        return posterior.means().get(expiry)[SmileMoves.SHAPES];
    }

    /** Returns the relative error that is left of that future. */
    double futureError(int expiry) {
        return Math.sqrt(
                Math.max(0, posterior.covariances().get(expiry).own().get(SmileMoves.SHAPES, SmileMoves.SHAPES)));
    }

    /** Returns what is left unknown of an expiry's smile. The future's error belongs to these quotes alone. */
    TermFilter.Covariance error(int expiry) {
        TermFilter.Covariance all = posterior.covariances().get(expiry);
        return new TermFilter.Covariance(withoutFuture(all.own()), withoutFuture(all.link()));
    }

    private static SmallMatrix withoutFuture(SmallMatrix matrix) {
        double[] rows = matrix.rows();
        for (int i = 0; i < SmileMoves.FACTORS; i++) {
            rows[i * SmileMoves.FACTORS + SmileMoves.SHAPES] = 0;
            rows[SmileMoves.SHAPES * SmileMoves.FACTORS + i] = 0;
        }
        return SmallMatrix.ofRows(rows);
    }
}
