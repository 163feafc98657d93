package io.volstream.model.filter;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells outliers from news. One quote against the rest is an outlier; several that agree, or one that is repeated, are news. */
final class SurpriseScreen {
    /** A quote is a surprise from this many standard deviations on. */
    private static final double SURPRISE = 4;

    /** Two surprises agree if neither is more than this many times the other. */
    private static final double AGREEMENT = 3;

    private SurpriseScreen() {}

    /** Sets the standing of each lone surprise, under a covariance of each expiry's factors. */
    static void apply(List<ExpiryNews> expiries, List<TermFilter.Covariance> prior) {
        for (int e = 0; e < expiries.size(); e++) {
            ExpiryNews news = expiries.get(e);
            for (int i = 0; i < news.innovations().size(); i++) {
                Innovation one = news.innovations().get(i);
                double square = one.surprise * one.surprise / (SURPRISE * SURPRISE);
                if (square > one.variance(1)
                        && square > one.variance(1) + prior.get(e).own().quadratic(one.loadings)
                        && !isBorneOut(expiries, e, i)) {
                    one.standing = news.isSweep() ? Innovation.Standing.ALONE : Innovation.Standing.SUSPECT;
                }
            }
        }
    }

    private static boolean isBorneOut(List<ExpiryNews> expiries, int e, int i) {
        ExpiryNews news = expiries.get(e);
        Innovation one = news.innovations().get(i);
        boolean heard = false;
        for (int side = -1; side <= 1; side += 2) {
            Innovation neighbour = witness(news.innovations(), i, side, one);
            if (neighbour != null && agree(one, neighbour)) {
                return true;
            }
            heard |= neighbour != null;
        }
        if (heard) {
            return false;
        }
        return news.confirmed().test(one)
                || news.predicted().before.suspects().stream()
                        .anyMatch(earlier -> (earlier.time() != one.time()
                                        || earlier.strike()
                                                != one.arrival.quote().strike())
                                && agree(one.surprise, earlier.surprise()))
                || agreesWithNextExpiry(expiries, e, -1, one)
                || agreesWithNextExpiry(expiries, e, 1, one);
    }

    /** Returns the nearest new quote on one side that is precise enough to show such a surprise, or null. */
    private static @Nullable Innovation witness(List<Innovation> all, int from, int side, Innovation one) {
        for (int i = from + side; i >= 0 && i < all.size(); i += side) {
            if (canTell(all.get(i), one)) {
                return all.get(i);
            }
        }
        return null;
    }

    private static boolean canTell(Innovation witness, Innovation one) {
        return AGREEMENT * AGREEMENT * witness.variance(1) < one.surprise * one.surprise;
    }

    private static boolean agreesWithNextExpiry(List<ExpiryNews> expiries, int from, int side, Innovation one) {
        for (int e = from + side; e >= 0 && e < expiries.size(); e += side) {
            Optional<Innovation> nearest = expiries.get(e).innovations().stream()
                    .filter(other -> canTell(other, one))
                    .min(Comparator.comparingDouble(other -> Math.abs(other.loadings[1] - one.loadings[1])));
            if (nearest.isPresent()) {
                return agree(one, nearest.get());
            }
        }
        return false;
    }

    /** Quotes may agree on a move of volatility, or on one of the future. */
    private static boolean agree(Innovation one, Innovation other) {
        return agree(one.surprise, other.surprise)
                || agree(
                        one.surprise / one.loadings[SmileMoves.SHAPES],
                        other.surprise / other.loadings[SmileMoves.SHAPES]);
    }

    private static boolean agree(double one, double other) {
        return other / one > 1 / AGREEMENT && other / one < AGREEMENT;
    }
}
