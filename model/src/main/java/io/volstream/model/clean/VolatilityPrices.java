package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.statistics.Ranks;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.VolatilityQuote;
import io.volstream.model.market.YearFraction;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * A surface in which each quote of volatility has gained its strike and prices, at its own time and future.
 *
 * <p>It becomes the European option that is out of the money. So early exercise plays no part, and a call's and a put's
 * volatilities that differ a little are not taken for news of the future.
 *
 * @param surface the surface
 * @param guesses by contract whose future had to be guessed, the sentence that says so
 */
public record VolatilityPrices(PriceSurface surface, Map<String, String> guesses) {
    /** Prices a surface's volatilities, given the futures of the last fit. */
    public static VolatilityPrices of(PriceSurface surface, Map<String, Double> lastFutures) {
        if (surface.chains().stream().noneMatch(VolatilityPrices::hasVolatilities)) {
            return new VolatilityPrices(surface, Map.of());
        }
        Map<String, Double> guessed = new TreeMap<>();
        List<OptionChain> chains = new ArrayList<>();
        for (OptionChain chain : surface.chains()) {
            if (!hasVolatilities(chain)) {
                chains.add(chain);
                continue;
            }
            double future = Double.isNaN(chain.future()) ? latestFuture(chain) : chain.future();
            if (Double.isNaN(future) && chain.quotes().stream().allMatch(quote -> quote.volatility() != null)) {
                // A smile by strike holds whatever the future is, but its prices do not.
                double guess = lastFutures.getOrDefault(
                        chain.contract(), surface.futures().isEmpty() ? middleStrike(chain) : Double.NaN);
                future = guess > 0 ? guessed.computeIfAbsent(chain.contract(), contract -> guess) : future;
            }
            chains.add(chain.withFuture(future));
        }
        VolatilityPrecision precision = VolatilityPrecision.of(surface.withChains(chains));
        chains.replaceAll(chain -> chain.withQuotes(chain.quotes().stream()
                .map(quote -> priced(quote, chain, surface.asOf(), precision))
                .toList()));
        return new VolatilityPrices(surface.withChains(chains), sentence(guessed));
    }

    private static boolean hasVolatilities(OptionChain chain) {
        for (OptionQuote quote : chain.quotes()) {
            if (quote.volatility() != null) {
                return true;
            }
        }
        return false;
    }

    private static double latestFuture(OptionChain chain) {
        return chain.quotes().stream()
                .filter(quote -> !Double.isNaN(quote.future()))
                .max(Comparator.comparing(quote -> Objects.requireNonNullElse(quote.time(), Instant.MAX)))
                .map(OptionQuote::future)
                .orElse(Double.NaN);
    }

    private static double middleStrike(OptionChain chain) {
        double[] strikes = chain.quotes().stream()
                .mapToDouble(OptionQuote::strike)
                .filter(strike -> strike > 0)
                .toArray();
        return strikes.length == 0 ? Double.NaN : Ranks.median(strikes);
    }

    private static Map<String, String> sentence(Map<String, Double> guessed) {
        String sentence = guessed.entrySet().stream()
                .limit(1)
                .map(first -> "the future " + first.getKey()
                        + " has no price, which its volatilities need, and is guessed at "
                        + new BigDecimal(first.getValue(), MathContext.DECIMAL32)
                                .stripTrailingZeros()
                                .toPlainString()
                        + (guessed.size() > 1 ? ", and so are " + (guessed.size() - 1) + " more" : ""))
                .collect(Collectors.joining());
        return guessed.keySet().stream().collect(Collectors.toMap(contract -> contract, contract -> sentence));
    }

    private static OptionQuote priced(
            OptionQuote quote, OptionChain chain, Instant asOf, VolatilityPrecision precision) {
        VolatilityQuote vols = quote.volatility();
        if (vols == null) {
            return quote;
        }
        double future = chain.future() * SurfaceCleaner.futureRatio(quote, chain, 0);
        double tau = YearFraction.between(Objects.requireNonNullElse(quote.time(), asOf), chain.expiry());
        double root = Math.sqrt(tau);
        double stdev = vols.middle() * root;
        double strike = strike(quote, vols, future, stdev);
        if (!(future > 0 && strike > 0 && Double.isFinite(strike) && stdev > 0) || isInvalid(vols)) {
            return quote;
        }
        double y = Math.log(strike / future);
        boolean margined = quote.style() == ExerciseStyle.MARGINED;
        // The discount is the chain's own, by which the prices will be read.
        double scale = future * (margined ? 1 : Math.exp(-chain.rate() * YearFraction.between(asOf, chain.expiry())));
        double single = scale * Black.otmPrice(y, vols.vol() * root);
        boolean firm = !(vols.ask() > 0) && precision.isFirm(quote);
        return new OptionQuote(
                y < 0 ? OptionType.PUT : OptionType.CALL,
                margined ? ExerciseStyle.MARGINED : ExerciseStyle.EUROPEAN,
                strike,
                firm ? single : scale * Black.otmPrice(y, vols.bid() * root),
                firm ? single : scale * Black.otmPrice(y, vols.ask() * root),
                single,
                precision.tolerance(quote, scale * Black.vega(y, stdev) * root),
                quote.future(),
                quote.time(),
                vols);
    }

    /** Returns the strike of a quote of volatility, which for one by delta depends on its own standard deviation. */
    static double strike(OptionQuote quote, VolatilityQuote vols, double future, double stdev) {
        return vols.isRelative() ? future * vols.moneynessAt(stdev) : quote.strike();
    }

    private static boolean isInvalid(VolatilityQuote vols) {
        return DoubleStream.of(vols.bid(), vols.ask(), vols.vol())
                .anyMatch(vol -> vol < 0 || vol == Double.POSITIVE_INFINITY);
    }

    /** Returns why a quote of volatility was given no price, if it is one and was not. */
    static Optional<QuoteOutcome> findFault(OptionQuote quote, OptionChain chain) {
        VolatilityQuote vols = quote.volatility();
        if (vols == null || quote.hasPrice()) {
            return Optional.empty();
        }
        if (isInvalid(vols)) {
            return Optional.of(QuoteOutcome.INVALID);
        }
        if (!(vols.middle() > 0)) {
            return Optional.of(QuoteOutcome.NO_PRICE);
        }
        return Optional.of(Double.isNaN(chain.future()) ? QuoteOutcome.NO_FUTURE : QuoteOutcome.OUT_OF_RANGE);
    }
}
