package io.volstream.cli.markets;

import io.volstream.cli.markets.Snapshot.Quote;
import io.volstream.cli.markets.Snapshot.Series;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.PlainTree;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * How well a level reprices a snapshot's liquid quotes: those out of the money with 2 days, 2 delta and 5 ticks or more.
 * Of an expiry with both styles only the European quotes count.
 *
 * @param quotes how many were scored
 * @param missing how many more had no published expiry, or one whose future was over 2% off
 * @param rms the root mean square error of volatility, in basis points
 * @param median the median size of that error
 * @param inside the share repriced within their spread, or within a tick of a single price
 * @param rough the total variation of log sigma over the scored strikes, of the median expiry that has 10 or more
 */
record Score(
        String product, Instant time, int quotes, int missing, double rms, double median, double inside, double rough) {
    private static final Map<String, Double> TICKS =
            Map.of("CL", 0.01, "NG", 0.001, "ZC", 0.125, "ZS", 0.125, "ZW", 0.125);
    private static final double TWO_DELTA = 2.054;

    /** A liquid quote as an undiscounted European price, with how far a model may be from it. */
    record Target(Quote quote, double price, double tolerance, double vega, double stdev) {}

    static Score of(Level level, Snapshot snapshot, double rate, double longestYears) {
        Repricer repricer = new Repricer(level);
        List<Double> errors = new ArrayList<>();
        List<Double> roughness = new ArrayList<>();
        int inside = 0;
        int missing = 0;
        for (Series series : snapshot.chains().keySet()) {
            double tau = Duration.between(snapshot.time(), series.expiry()).toSeconds() / (365 * 86_400.0);
            Expiry expiry = repricer.find(series.contract(), series.expiry()).orElse(null);
            double future = snapshot.futures().getOrDefault(series.contract(), expiry == null ? 0 : expiry.future());
            if (tau < 2.0 / 365 || tau > longestYears || future <= 0) {
                continue;
            }
            List<Target> targets = targets(snapshot.chains().get(series), future, tau, rate, tick(snapshot.product()));
            if (expiry == null || Math.abs(expiry.future() / future - 1) > 0.02) {
                missing += targets.size();
                continue;
            }
            for (Target target : targets) {
                double miss = repricer.price(
                                expiry,
                                target.quote().type(),
                                expiry.future(),
                                target.quote().strike())
                        - target.price();
                errors.add(Math.abs(1e4 * miss / target.vega()));
                inside += Math.abs(miss) <= 1.001 * target.tolerance() ? 1 : 0;
            }
            if (targets.size() >= 10) {
                roughness.add(repricer.roughness(
                        expiry,
                        targets.get(0).quote().strike(),
                        targets.get(targets.size() - 1).quote().strike()));
            }
        }
        double rms = Math.sqrt(
                errors.stream().mapToDouble(error -> error * error).average().orElse(Double.POSITIVE_INFINITY));
        return new Score(
                snapshot.product(),
                snapshot.time(),
                errors.size(),
                missing,
                rms,
                median(errors),
                inside / Math.max(errors.size(), 1.0),
                median(roughness));
    }

    /** Returns the liquid quotes by rising strike. */
    static List<Target> targets(List<Quote> chain, double future, double tau, double rate, double tick) {
        boolean american = chain.stream().allMatch(Quote::american);
        List<Quote> ofStyle =
                chain.stream().filter(quote -> quote.american() == american).toList();
        boolean twoSided = ofStyle.stream().anyMatch(Quote::twoSided);
        double discount = Math.exp(-rate * tau);
        List<Target> targets = new ArrayList<>();
        for (Quote quote : ofStyle.stream()
                .sorted(Comparator.comparingDouble(Quote::strike))
                .toList()) {
            double strike = quote.strike();
            double quoted = twoSided ? (quote.bid() + quote.ask()) / 2 : quote.price();
            if (strike <= 0 || (quote.type() == OptionType.CALL) != (strike >= future) || !(quoted >= 5 * tick)) {
                continue;
            }
            double price = quoted / discount;
            double stdev = PlainBlack.impliedStdev(quote.type(), future, strike, price);
            if (american && rate > 0 && stdev > 0) {
                // The premium is small and hardly depends on the volatility, so one correction is enough.
                price -= PlainTree.american(quote.type(), future, strike, stdev, rate * tau, 60) / discount
                        - PlainTree.american(quote.type(), future, strike, stdev, 0, 60);
                stdev = PlainBlack.impliedStdev(quote.type(), future, strike, price);
            }
            double d1 = Math.log(future / strike) / stdev + stdev / 2;
            if (Math.abs(d1) <= TWO_DELTA) {
                double vega = future * Math.sqrt(tau / (2 * Math.PI)) * Math.exp(-d1 * d1 / 2);
                targets.add(new Target(
                        quote, price, (twoSided ? (quote.ask() - quote.bid()) / 2 : tick) / discount, vega, stdev));
            }
        }
        return targets;
    }

    static double tick(String product) {
        return TICKS.getOrDefault(product, 0.0);
    }

    private static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return sorted.isEmpty() ? 0 : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%s %s  quotes %d  missing %d  rms %.1f  median %.1f  inside %.3f  rough %.2f",
                product,
                time,
                quotes,
                missing,
                rms,
                median,
                inside,
                rough);
    }
}
