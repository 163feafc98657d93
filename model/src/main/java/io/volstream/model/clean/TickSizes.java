package io.volstream.model.clean;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.util.ArithmeticUtils;

/** The price step of each exercise style, read from the prices: settlements can be finer than the traded tick. */
@SuppressWarnings("EnumOrdinal") // The released styles keep their order.
public final class TickSizes {
    /** The steps of a product that has had no prices. */
    public static final TickSizes UNKNOWN = new TickSizes(new double[ExerciseStyle.values().length]);

    private static final double UNITS = 1e8;

    /** No exchange's tick is a larger share of the strikes; a coarser step is a coincidence of round numbers. */
    private static final double COARSEST = 1e-3;

    /** So many different prices are seldom all multiples of a step that is too large. */
    private static final int ENOUGH = 12;

    /** The share of the prices that may lie off the step, as those of block trades and combinations do. */
    private static final double OFF_THE_GRID = 0.1;

    /** The most prices of a style that are looked at. */
    private static final int SAMPLE = 240;

    /** The parts of the curve that vote on the step. One expiry seldom reaches into more than three. */
    private static final int PARTS = 8;

    private final double[] byStyle;

    private TickSizes(double[] byStyle) {
        this.byStyle = byStyle;
    }

    /** Returns the steps that a surface shows, and keeps one of these where it has too few prices to belie it. */
    TickSizes next(PriceSurface surface) {
        double listed = Double.POSITIVE_INFINITY;
        double strikes = 0;
        int count = 0;
        List<List<OptionQuote>> quotes = Stream.<List<OptionQuote>>generate(ArrayList::new)
                .limit(byStyle.length)
                .toList();
        for (OptionChain chain : surface.chains()) {
            for (OptionQuote quote : chain.quotes()) {
                if (quote.volatility() != null) {
                    continue;
                }
                quotes.get(quote.style().ordinal()).add(quote);
                if (quote.tick() > 0 && quote.tick() < listed) {
                    listed = quote.tick();
                }
                if (Double.isFinite(quote.strike())) {
                    strikes += Math.abs(quote.strike());
                    count++;
                }
            }
        }
        double limit = Double.isFinite(listed) ? listed : COARSEST * strikes / Math.max(count, 1);
        double[] next = byStyle.clone();
        for (int style = 0; style < next.length; style++) {
            long[] sample = sample(quotes.get(style));
            long common = stepOfMost(sample);
            if (common > 0) {
                next[style] = inUnits(common, limit);
            } else if (sample.length > 0) {
                long[] prices = distinct(sample, 0, sample.length);
                double shown = inUnits(step(prices), limit);
                next[style] = prices.length < ENOUGH && byStyle[style] > 0 ? Math.min(byStyle[style], shown) : shown;
            }
        }
        return new TickSizes(next);
    }

    private static double inUnits(long step, double limit) {
        return step <= 1 ? 0 : Math.min(limit, step / UNITS);
    }

    private static long[] sample(List<OptionQuote> quotes) {
        long[] prices = new long[2 * SAMPLE];
        int count = 0;
        for (int i = 0; i < quotes.size(); i += (quotes.size() + SAMPLE - 1) / SAMPLE) {
            OptionQuote quote = quotes.get(i);
            for (double price :
                    quote.ask() > 0 ? new double[] {quote.bid(), quote.ask()} : new double[] {quote.price()}) {
                if (price > 0 && price < 1e10) {
                    prices[count++] = Math.round(price * UNITS);
                }
            }
        }
        return Arrays.copyOf(prices, count);
    }

    private static long[] distinct(long[] sample, int from, int to) {
        long[] prices = Arrays.copyOfRange(sample, from, to);
        Arrays.sort(prices);
        int count = 0;
        for (int i = 0; i < prices.length; i++) {
            if (i == 0 || prices[i] != prices[i - 1]) {
                prices[count++] = prices[i];
            }
        }
        return Arrays.copyOf(prices, count);
    }

    /** Returns the step of most of the curve, or 0. An expiry that a model has priced says nothing of the others' rounding. */
    private static long stepOfMost(long[] sample) {
        long[] steps = new long[PARTS];
        for (int part = 0; part < steps.length; part++) {
            long[] prices =
                    distinct(sample, part * sample.length / steps.length, (part + 1) * sample.length / steps.length);
            steps[part] = prices.length < ENOUGH ? 0 : step(prices);
        }
        Arrays.sort(steps);
        return steps[PARTS / 2 - 1];
    }

    /** Returns the largest step that divides a run of the prices, and nearly all of the rest. */
    private static long step(long[] prices) {
        long best = divisor(prices, 0, prices.length);
        for (int from = 0; prices.length >= ENOUGH && from + ENOUGH / 2 <= prices.length; from += ENOUGH / 2) {
            long candidate = divisor(prices, from, from + ENOUGH / 2);
            if (candidate > best && dividesNearlyAll(candidate, prices)) {
                best = candidate;
            }
        }
        return best;
    }

    private static boolean dividesNearlyAll(long step, long[] prices) {
        int off = 0;
        for (int i = 0; i < prices.length && off <= OFF_THE_GRID * prices.length; i++) {
            off += prices[i] % step == 0 ? 0 : 1;
        }
        return off <= OFF_THE_GRID * prices.length;
    }

    private static long divisor(long[] prices, int from, int to) {
        long divisor = 0;
        for (int i = from; i < to && divisor != 1; i++) {
            long rest = divisor == 0 ? prices[i] : prices[i] % divisor;
            divisor = rest == 0 ? divisor : ArithmeticUtils.gcd(rest, divisor);
        }
        return divisor;
    }

    /** Returns the step, or 0 for prices that are not rounded. */
    double of(ExerciseStyle style) {
        return byStyle[style.ordinal()];
    }

    /** Writes the steps. */
    public void write(Encoder out) {
        out.numbers(byStyle);
    }

    /** Reads the steps. */
    public static TickSizes read(Decoder in) {
        return new TickSizes(Arrays.copyOf(in.numbers(), UNKNOWN.byStyle.length));
    }
}
