package io.volstream.model.clean;

import io.volstream.model.kernel.statistics.Ranks;
import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.market.ExerciseStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The rate at which the market discounts one expiry's box spreads. A wrong rate leaves a fit as close as ever, with
 * every volatility off by about that error times the years to expiry, so nothing else would show it.
 *
 * @param rate the best guess
 * @param miss how far the stated rate lies below the least that the boxes allow, or if negative above the most
 */
record ImpliedRate(double rate, double miss) {
    /** Early exercise leaves an American box near the money this share of its discount, on a tree and in CME's settlements. */
    private static final double AMERICAN_SHARE = 0.7;

    /** It is over this for any rate up to 10%. */
    private static final double LEAST_AMERICAN_SHARE = 0.5;

    /** Returns a sentence if several expiries show that the stated rate is wrong. */
    static Optional<String> findDisagreement(List<ChainTerms> chains, List<Parity.Pairs> pairs) {
        List<ImpliedRate> all = new ArrayList<>();
        for (int c = 0; c < chains.size(); c++) {
            of(chains.get(c), pairs.get(c).nearTheMoney()).ifPresent(all::add);
        }
        if (all.size() < Parity.CONVINCING) {
            return Optional.empty();
        }
        double miss = Ranks.median(all.stream().mapToDouble(ImpliedRate::miss).toArray());
        double rate = Ranks.median(all.stream().mapToDouble(ImpliedRate::rate).toArray());
        return Math.abs(miss) > Significance.DISAGREEMENT * Significance.RATE_ERROR
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "put-call parity implies a rate of about %.3f, so with the stated one far volatilities are too %s",
                        Math.rint(1000 * rate) / 1000 + 0.0,
                        miss > 0 ? "low" : "high"))
                : Optional.empty();
    }

    /** Returns nothing unless the boxes tell the rate as well as a user would know it. */
    private static Optional<ImpliedRate> of(ChainTerms terms, List<Parity.Pair> pairs) {
        List<BoxSpread> boxes = BoxSpread.across(pairs);
        if (boxes.isEmpty() || pairs.get(0).call().quote().style() == ExerciseStyle.MARGINED) {
            return Optional.empty();
        }
        double[] discounts =
                boxes.stream().mapToDouble(box -> box.price() / box.gap()).toArray();
        double discount = Ranks.median(discounts.clone());
        double scatter = 1.5
                * Ranks.median(Arrays.stream(discounts)
                        .map(one -> Math.abs(one - discount))
                        .toArray());
        double error = Math.max(scatter, boxes.get(0).noise() / boxes.get(0).gap()) / Math.sqrt(boxes.size());
        if (!(discount > 0 && error < Significance.RATE_ERROR * terms.tau)) {
            return Optional.empty();
        }
        double least = -Math.log(discount) / terms.tau;
        boolean early = pairs.get(0).call().quote().style() == ExerciseStyle.AMERICAN && least > 0;
        double most = early ? least / LEAST_AMERICAN_SHARE : least;
        double stated = terms.chain.rate();
        return Optional.of(new ImpliedRate(
                early ? least / AMERICAN_SHARE : least, Math.max(least, Math.min(most, stated)) - stated));
    }
}
