package io.volstream.bench;

import io.volstream.model.kernel.american.EarlyExercise;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Makes a day tick, one price surface a second.
 *
 * <p>The futures walk by 0.4% a second between walls at 4% either side. Each strike keeps its volatility, times a
 * common factor that walks by 0.1% a second. Every option is priced again each second and rounded to its tick,
 * and always changes: one that would repeat its last price is rounded the other way.
 */
final class Ticker {
    /** A seed whose walk reaches both walls within 300 seconds, so that a family fills. */
    static final long SEED = 10;

    private static final double WALL = 0.04;

    /** What changes in a tick, beside the futures. */
    enum Pace {
        /** Every quote. */
        FULL,
        /** One quote in a hundred. The others stand with their own times and futures. */
        SPARSE,
        /** Every quote, and no future is given. */
        WITHOUT_FUTURES,
        /** Every quote, while the spot gains 3% in 100 seconds, and every 50 seconds an expiry stops or starts being quoted. */
        TRENDING
    }

    private final Pace pace;
    private final OptionQuote[] standing;
    private final String product;
    private final Day day;
    private final Random random;
    private final long[] lastTicks;
    private int quoted;
    private double move;
    private double volMove;
    private int second;

    Ticker(String product, Day day, long seed) {
        this(product, day, seed, Pace.FULL);
    }

    Ticker(String product, Day day, long seed, Pace pace) {
        this.pace = pace;
        this.standing = new OptionQuote[day.quotes()];
        this.product = product;
        this.day = day;
        this.random = new Random(seed);
        this.lastTicks = new long[day.quotes()];
    }

    PriceSurface next() {
        move += 0.004 * random.nextGaussian();
        if (Math.abs(move) > WALL) {
            move = Math.copySign(2 * WALL, move) - move;
        }
        quoted = 0;
        volMove = 0.95 * volMove + 0.001 * random.nextGaussian();
        Instant now = day.asOf().plusSeconds(second++);
        List<OptionChain> chains = new ArrayList<>(
                day.strips().stream().map(strip -> chain(strip, now)).toList());
        if (pace == Pace.TRENDING && second / 50 % 2 == 1) {
            chains.remove(second / 100 * 7 % chains.size());
        }
        return PriceSurface.of(product, now, chains);
    }

    /** Returns the root mean square error of a surface at the liquid strikes that are still within 2 delta, in basis points of volatility. */
    double errorBp(VolatilitySurface surface) {
        Sample errors = new Sample();
        for (Strip strip : day.strips()) {
            if (surface.level().expiries().stream()
                    .noneMatch(one -> one.expiry().equals(strip.chain().expiry()))) {
                continue;
            }
            Smile smile = surface.smile(strip.chain().contract(), strip.chain().expiry());
            strip.liquid().points().stream()
                    .filter(point ->
                            Math.abs(Math.log(point.quote().strike() / smile.future())) < 2.054 * point.stdev())
                    .forEach(point -> errors.add(smile.impliedVol(point.quote().strike())
                            - point.stdev() * (1 + volMove) / Math.sqrt(strip.tau())));
        }
        return 1e4 * errors.rms();
    }

    /** Returns the next surface as a feed would send it: the futures, then the options. */
    List<MarketEvent> nextEvents() {
        PriceSurface surface = next();
        List<MarketEvent> events = new ArrayList<>();
        for (FuturePrice future : surface.futures()) {
            events.add(MarketEvent.FutureTick.of(product, surface.asOf(), future.contract(), null, future.price()));
        }
        for (OptionChain chain : surface.chains()) {
            ExpiryTime expiry = new ExpiryTime.At(chain.expiry());
            for (OptionQuote quote : chain.quotes()) {
                events.add(new MarketEvent.OptionTick(product, surface.asOf(), chain.contract(), expiry, quote));
            }
        }
        return events;
    }

    private OptionChain chain(Strip strip, Instant now) {
        double trend = pace == Pace.TRENDING ? 0.15 - Math.abs(0.15 - 3e-4 * (second % 1000)) : 0;
        OptionChain chain = strip.chain();
        double future = rounded(
                chain.future() * Math.exp(move + trend),
                strip.points().get(0).quote().tick());
        EarlyExercise american = EarlyExercise.of(chain.rate() * strip.tau());
        double discount = Math.exp(-chain.rate() * strip.tau());
        List<OptionQuote> quotes = new ArrayList<>();
        for (Strip.Point point : strip.points()) {
            if (pace == Pace.SPARSE && second > 1 && random.nextDouble() >= 0.01) {
                quotes.add(standing[quoted++]);
                continue;
            }
            OptionQuote quote = point.quote();
            double y = Math.log(quote.strike() / future);
            double stdev = point.stdev() * (1 + volMove);
            double price = quote.style() == ExerciseStyle.AMERICAN
                    ? future * american.price(quote.type(), y, stdev)
                    : discount
                            * (future * Black.otmPrice(y, stdev) + quote.type().intrinsic(future, quote.strike()));
            OptionQuote fresh = OptionQuote.ofPrice(
                            quote.type(), quote.style(), quote.strike(), changed(price, quote.tick()))
                    .withTick(quote.tick());
            standing[quoted - 1] = pace == Pace.SPARSE ? fresh.withTime(now).withFuture(future) : fresh;
            quotes.add(standing[quoted - 1]);
        }
        return chain.withFuture(pace == Pace.WITHOUT_FUTURES ? Double.NaN : future)
                .withQuotes(quotes);
    }

    private double changed(double price, double tick) {
        long ticks = Math.max(1, Math.round(price / tick));
        if (ticks == lastTicks[quoted]) {
            ticks += ticks == 1 || price > ticks * tick ? 1 : -1;
        }
        lastTicks[quoted++] = ticks;
        return rounded(ticks * tick, tick);
    }

    private static double rounded(double price, double tick) {
        return Math.rint(price / tick) / Math.rint(1 / tick);
    }
}
