package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.shape.SmileShape;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one expiry.
 *
 * @param key its future and expiry
 * @param quotedAt when it was last quoted
 * @param rate the rate by which its prices are discounted
 * @param future its future
 * @param shape its smooth outline, which also reaches the strikes that were never quoted
 * @param quotes its strikes, in rising order
 * @param error the covariance of the error that they share
 * @param since what has happened since the last lesson
 * @param suspects the lone surprising quotes that no later one has belied
 */
record SmileEstimate(
        ChainKey key,
        Instant quotedAt,
        double rate,
        double future,
        SmileShape shape,
        List<StrikeEstimate> quotes,
        TermFilter.Covariance error,
        AccumulatedMove since,
        List<Suspect> suspects) {
    /**
     * A quote that was held back.
     *
     * @param strike its strike
     * @param time its time in milliseconds
     * @param surprise the change of log volatility that it spoke of
     */
    record Suspect(double strike, long time, double surprise) {}

    private static final SmallMatrix ZERO = SmallMatrix.diagonal(new double[TermFilter.FACTORS]);

    /** The error of a smile that has only just been quoted against a known future, which is all in its strikes' own noise. */
    static final TermFilter.Covariance NO_ERROR = new TermFilter.Covariance(ZERO, ZERO);

    /** Returns the smile of an expiry's first quotes. */
    static SmileEstimate of(CleanSmile smile, double future, List<RestatedQuote> arrivals) {
        List<StrikeEstimate> quotes =
                arrivals.stream().map(RestatedQuote::quote).toList();
        long latest =
                quotes.stream().mapToLong(quote -> quote.latest().time()).max().orElseThrow();
        return new SmileEstimate(
                new ChainKey(smile.expiry(), smile.contract()),
                Instant.ofEpochMilli(latest),
                -Math.log(smile.discount()) / smile.tau(),
                future,
                SmileShape.flat(smile.outline().atTheMoney()),
                quotes,
                smile.future().isTrusted() ? NO_ERROR : errorFrom(smile.future(), arrivals),
                AccumulatedMove.NONE,
                List.of());
    }

    /** Returns the error of the level that a doubtful future leaves in the quotes that were read against it. */
    private static TermFilter.Covariance errorFrom(FutureEstimate future, List<RestatedQuote> arrivals) {
        double[] variances = new double[TermFilter.FACTORS];
        variances[0] = arrivals.stream()
                .filter(one -> !one.quote().isBound() && one.quote().tellsItsVolatility())
                .mapToDouble(one -> Math.min(1, Math.pow(one.byFuture() * future.error(), 2)))
                .min()
                .orElse(0);
        return new TermFilter.Covariance(SmallMatrix.diagonal(variances), ZERO);
    }

    /** Returns some of the smiles, in order. */
    static List<SmileEstimate> kept(List<SmileEstimate> smiles, Predicate<SmileEstimate> stays) {
        List<SmileEstimate> kept = new ArrayList<>();
        boolean gap = false;
        for (SmileEstimate smile : smiles) {
            boolean leaves = smile.quotes.isEmpty() || !stays.test(smile);
            if (!leaves) {
                kept.add(gap ? smile.unlinked() : smile);
            }
            gap = leaves;
        }
        return kept;
    }

    double[] logMoneyness(double shift) {
        double[] y = new double[quotes.size()];
        for (int i = 0; i < y.length; i++) {
            y[i] = Math.log((quotes.get(i).strike() + shift) / (future + shift));
        }
        return y;
    }

    /** Returns the own variance of the newest strike, which all the others have too. */
    double sharedVariance() {
        double least = Double.POSITIVE_INFINITY;
        for (StrikeEstimate quote : quotes) {
            if (quote.ownVariance() < least && !quote.isBound()) {
                least = quote.ownVariance();
            }
        }
        return Double.isFinite(least) ? least : 0;
    }

    /** Returns the share of a shape's moves since the last lesson that quotes have shown. */
    double shown(int shape) {
        double removed = since.expectedSquare(shape);
        return removed > 0 ? removed / (removed + Math.max(0, error.own().get(shape, shape))) : 0;
    }

    SmileEstimate withQuotes(List<StrikeEstimate> others) {
        return new SmileEstimate(key, quotedAt, rate, future, shape, others, error, since, suspects);
    }

    /** Returns the smile without an option's strike; with none left if there is no such strike to name. */
    SmileEstimate without(@Nullable OptionQuote option) {
        List<StrikeEstimate> rest = quotes.stream()
                .filter(quote -> option != null && !Double.isNaN(option.strike()) && quote.strike() != option.strike())
                .toList();
        return rest.size() == quotes.size() ? this : withQuotes(rest);
    }

    SmileEstimate withShape(SmileShape other) {
        return new SmileEstimate(key, quotedAt, rate, future, other, quotes, error, since, suspects);
    }

    SmileEstimate afterLesson() {
        return new SmileEstimate(key, quotedAt, rate, future, shape, quotes, error, AccumulatedMove.NONE, suspects);
    }

    /** Returns the smile with another expiry before it, of whose error it knows nothing. */
    SmileEstimate unlinked() {
        return new SmileEstimate(
                key,
                quotedAt,
                rate,
                future,
                shape,
                quotes,
                new TermFilter.Covariance(error.own(), ZERO),
                since,
                suspects);
    }

    /** Returns the smile with the same prices under another shift. It may have no strikes left. */
    SmileEstimate reshifted(double from, double to) {
        List<StrikeEstimate> kept = quotes.stream()
                .map(quote -> quote.reshifted(future, from, to))
                .flatMap(Stream::ofNullable)
                .toList();
        return new SmileEstimate(
                key,
                quotedAt,
                rate,
                future,
                SmileShape.flat(shape.atTheMoney() * (future + from) / (future + to)),
                kept,
                error,
                AccumulatedMove.NONE,
                List.of());
    }

    void write(Encoder out) {
        key.write(out);
        out.instant(quotedAt).number(rate).number(future);
        shape.write(out);
        out.list(quotes, quote -> quote.write(out));
        out.numbers(error.own().rows()).numbers(error.link().rows());
        since.write(out);
        out.list(suspects, one -> out.number(one.strike).count(one.time).number(one.surprise));
    }

    static SmileEstimate read(Decoder in) {
        return new SmileEstimate(
                ChainKey.read(in),
                in.instant(),
                in.number(),
                in.number(),
                in.version() < 4 ? SmileShape.flat(in.number()) : SmileShape.read(in),
                in.list(() -> StrikeEstimate.read(in)),
                new TermFilter.Covariance(SmallMatrix.ofRows(in.numbers()), SmallMatrix.ofRows(in.numbers())),
                AccumulatedMove.read(in),
                in.list(() -> new Suspect(in.number(), in.count(), in.number())));
    }
}
