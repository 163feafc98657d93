package io.volstream.model.calibration;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** An invented curve of futures at 80, with one skewed smile by standard deviations on every expiry. */
record Curves(List<Duration> lives, double volatility, double skew) {
    static final Instant NOW = Instant.parse("2024-06-03T14:00:00Z");
    static final double FUTURE = 80;

    /** Returns a curve at 35% with expiries so many days away. */
    static Curves of(double... days) {
        return new Curves(
                Arrays.stream(days)
                        .mapToObj(day -> Duration.ofSeconds(Math.round(day * 86_400)))
                        .toList(),
                0.35,
                -0.1);
    }

    Instant expiry(int e) {
        return NOW.plus(lives.get(e));
    }

    /** Returns the strike so many standard deviations from the money. */
    double strike(int e, double z) {
        return FUTURE * Math.exp(z * volatility * Math.sqrt(YearFraction.between(NOW, expiry(e))));
    }

    double vol(double z) {
        return volatility * Math.exp(skew * z + 0.03 * z * z);
    }

    /** Returns the smile's price, to the cent, so many deviations from the opening future. */
    double settlement(int e, Instant time, OptionType type, double z, double future) {
        double stdev = vol(z) * Math.sqrt(YearFraction.between(time, expiry(e)));
        return Math.rint(100 * PlainBlack.price(type, future, strike(e, z), stdev)) / 100;
    }

    /** Returns bids and asks half a per cent of volatility from a multiple of the smile, at 17 strikes out to two deviations. */
    OptionChain chain(int e, Instant time, double factor) {
        return chain(
                e,
                time,
                factor,
                IntStream.rangeClosed(-8, 8).mapToDouble(i -> i / 4.0).toArray());
    }

    OptionChain chain(int e, Instant time, double factor, double... places) {
        List<OptionQuote> quotes = new ArrayList<>();
        for (double z : places) {
            OptionType type = z < 0 ? OptionType.PUT : OptionType.CALL;
            double stdev = factor * vol(z) * Math.sqrt(YearFraction.between(time, expiry(e)));
            quotes.add(OptionQuote.ofBidAsk(
                            type,
                            ExerciseStyle.EUROPEAN,
                            strike(e, z),
                            PlainBlack.price(type, FUTURE, strike(e, z), 0.995 * stdev),
                            PlainBlack.price(type, FUTURE, strike(e, z), 1.005 * stdev))
                    .withTime(time));
        }
        return OptionChain.of("F" + e, expiry(e), FUTURE, 0, quotes);
    }

    /** Returns every chain as it is quoted at the start. */
    List<OptionChain> chains() {
        return IntStream.range(0, lives.size()).mapToObj(e -> chain(e, NOW, 1)).toList();
    }

    /** Returns a surface on which every future has just ticked. */
    PriceSurface surface(Instant time, List<OptionChain> chains) {
        return PriceSurface.of(
                "SIMULATED",
                time,
                IntStream.range(0, lives.size())
                        .mapToObj(e -> FuturePrice.of("F" + e, FUTURE).withTime(time))
                        .toList(),
                chains);
    }

    /** Returns the surface of the first chains, with one of them replaced. */
    PriceSurface with(Instant time, int e, OptionChain chain) {
        List<OptionChain> chains = new ArrayList<>(chains());
        chains.set(e, chain);
        return surface(time, chains);
    }

    /** Returns the published volatility so many deviations from the money, over the smile's. */
    double ratio(Family family, int e, double z) {
        return smile(family, e).volAt(strike(e, z)) / vol(z);
    }

    /** Returns the published error there, over the smile's volatility. */
    double error(Family family, int e, double z) {
        return smile(family, e).errorAt(strike(e, z)) / vol(z);
    }

    private BlackSmile smile(Family family, int e) {
        return quality(family, e).smile();
    }

    ExpiryQuality quality(Family family, int e) {
        return family.currentLevel().expiries().stream()
                .filter(expiry -> expiry.expiry().equals(expiry(e)))
                .findFirst()
                .orElseThrow()
                .quality();
    }
}
