package io.volstream.model.filter;

import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.product.ProcessNoise;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells outliers from news. One quote against the rest is an outlier; several that agree, or one that is repeated, are news. */
final class SurpriseScreen {
    /** Two surprises agree if neither is more than this many times the other. A quote this much finer than one can tell. */
    private static final double AGREEMENT = Significance.DISAGREEMENT;

    private SurpriseScreen() {}

    /** Sets the standing of each of an expiry's lone surprises, under a covariance of its factors. */
    static void apply(List<ExpiryInnovations> expiries, int e, SmallMatrix prior) {
        ExpiryInnovations news = expiries.get(e);
        for (int i = 0; i < news.innovations().size(); i++) {
            Innovation one = news.innovations().get(i);
            double square = Math.pow(one.surprise / Significance.OUTLIER, 2);
            if (square > one.variance(1)
                    && square > one.variance(1) + prior.quadratic(one.loadings)
                    && !isBorneOut(expiries, e, i)) {
                one.standing = news.isSweep() ? Innovation.Standing.ALONE : Innovation.Standing.SUSPECT;
            }
        }
    }

    private static boolean isBorneOut(List<ExpiryInnovations> expiries, int e, int i) {
        ExpiryInnovations news = expiries.get(e);
        Innovation one = news.innovations().get(i);
        boolean heard = false;
        for (int side = -1; side <= 1; side += 2) {
            Innovation neighbour = witness(news.innovations(), i, side);
            if (neighbour != null && agree(one, neighbour)) {
                return true;
            }
            heard |= neighbour != null;
        }
        return !heard
                && (isRepeated(one, news)
                        || agreesWithNextExpiry(expiries, e, -1, one)
                        || agreesWithNextExpiry(expiries, e, 1, one));
    }

    private static boolean isRepeated(Innovation one, ExpiryInnovations news) {
        return news.predicted().before.suspects().stream()
                .anyMatch(earlier -> (earlier.time() != one.time()
                                || earlier.strike() != one.arrival.quote().strike())
                        && agree(one.surprise, earlier.surprise()));
    }

    /** Returns the nearest new quote on one side that is precise enough to show such a surprise, or null. */
    private static @Nullable Innovation witness(List<Innovation> all, int from, int side) {
        for (int i = from + side; i >= 0 && i < all.size(); i += side) {
            if (canTell(all.get(i), all.get(from))) {
                return all.get(i);
            }
        }
        return null;
    }

    private static boolean canTell(Innovation witness, Innovation one) {
        return AGREEMENT * Math.sqrt(witness.variance(1)) < Math.abs(one.surprise);
    }

    private static boolean agreesWithNextExpiry(List<ExpiryInnovations> expiries, int from, int side, Innovation one) {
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
                        one.surprise / one.loadings[ProcessNoise.SHAPES],
                        other.surprise / other.loadings[ProcessNoise.SHAPES]);
    }

    private static boolean agree(double one, double other) {
        return other / one > 1 / AGREEMENT && other / one < AGREEMENT;
    }
}
