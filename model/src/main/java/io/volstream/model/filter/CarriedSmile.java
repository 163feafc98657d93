package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.kernel.matrix.SmallMatrix;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What is known of one expiry.
 *
 * @param key its future and expiry
 * @param quotedAt when it was last quoted
 * @param rate the rate by which its prices are discounted
 * @param future its future
 * @param atTheMoney its implied standard deviation at the money, roughly
 * @param quotes its strikes, in rising order
 * @param error the covariance of the error that they share
 * @param since what has happened since the last lesson
 * @param suspects the lone surprising quotes that no later one has belied
 */
record CarriedSmile(
        ChainKey key,
        Instant quotedAt,
        double rate,
        double future,
        double atTheMoney,
        List<CarriedQuote> quotes,
        TermFilter.Covariance error,
        Accrued since,
        List<Suspect> suspects) {
    /**
     * A quote that was held back.
     *
     * @param strike its strike
     * @param time its time in milliseconds
     * @param surprise the change of log volatility that it spoke of
     */
    record Suspect(double strike, long time, double surprise) {}

    private static final SmallMatrix ZERO = SmallMatrix.diagonal(new double[SmileMoves.FACTORS]);

    /** The error of a smile that has only just been quoted, which is all in its strikes' own noise. */
    static final TermFilter.Covariance NO_ERROR = new TermFilter.Covariance(ZERO, ZERO);

    /** Returns the smile of an expiry's first quotes. */
    static CarriedSmile of(CleanSmile smile, double future, List<Arrival> arrivals) {
        List<CarriedQuote> quotes = arrivals.stream().map(Arrival::quote).toList();
        long latest =
                quotes.stream().mapToLong(quote -> quote.latest().time()).max().orElseThrow();
        return new CarriedSmile(
                new ChainKey(smile.expiry(), smile.contract()),
                Instant.ofEpochMilli(latest),
                -Math.log(smile.discount()) / smile.tau(),
                future,
                smile.outline().atTheMoney(),
                quotes,
                NO_ERROR,
                Accrued.NONE,
                List.of());
    }

    /** Returns some of the smiles, in order. */
    static List<CarriedSmile> kept(List<CarriedSmile> smiles, Predicate<CarriedSmile> stays) {
        List<CarriedSmile> kept = new ArrayList<>();
        boolean gap = false;
        for (CarriedSmile smile : smiles) {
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

    /** Returns the drift of the newest strike, which all the others have too. */
    double leastDrift() {
        double least = Double.POSITIVE_INFINITY;
        for (CarriedQuote quote : quotes) {
            if (quote.drift() < least && !quote.isBound()) {
                least = quote.drift();
            }
        }
        return Double.isFinite(least) ? least : 0;
    }

    /** Returns the share of the strikes that were last quoted before a time. */
    double carriedShare(Instant now) {
        long time = now.toEpochMilli();
        int carried = 0;
        for (CarriedQuote quote : quotes) {
            carried += quote.latest().time() < time ? 1 : 0;
        }
        return (double) carried / quotes.size();
    }

    /** Returns the share of a shape's moves since the last lesson that quotes have shown. */
    double shown(int shape) {
        double removed = since.expectedSquare(shape);
        return removed > 0 ? removed / (removed + Math.max(0, error.own().get(shape, shape))) : 0;
    }

    CarriedSmile withQuotes(List<CarriedQuote> others) {
        return new CarriedSmile(key, quotedAt, rate, future, atTheMoney, others, error, since, suspects);
    }

    CarriedSmile afterLesson() {
        return new CarriedSmile(key, quotedAt, rate, future, atTheMoney, quotes, error, Accrued.NONE, suspects);
    }

    /** Returns the smile with another expiry before it, of whose error it knows nothing. */
    CarriedSmile unlinked() {
        return new CarriedSmile(
                key,
                quotedAt,
                rate,
                future,
                atTheMoney,
                quotes,
                new TermFilter.Covariance(error.own(), ZERO),
                since,
                suspects);
    }

    /** Returns the smile with the same prices under another shift. It may have no strikes left. */
    CarriedSmile reshifted(double from, double to) {
        List<CarriedQuote> kept = quotes.stream()
                .map(quote -> quote.reshifted(future, from, to))
                .flatMap(Stream::ofNullable)
                .toList();
        return new CarriedSmile(
                key,
                quotedAt,
                rate,
                future,
                atTheMoney * (future + from) / (future + to),
                kept,
                error,
                Accrued.NONE,
                List.of());
    }

    void write(Encoder out) {
        key.write(out);
        out.instant(quotedAt).number(rate).number(future).number(atTheMoney).list(quotes, quote -> quote.write(out));
        out.numbers(error.own().rows()).numbers(error.link().rows());
        since.write(out);
        out.list(suspects, one -> out.number(one.strike).count(one.time).number(one.surprise));
    }

    static CarriedSmile read(Decoder in) {
        return new CarriedSmile(
                ChainKey.read(in),
                in.instant(),
                in.number(),
                in.number(),
                in.number(),
                in.list(() -> CarriedQuote.read(in)),
                new TermFilter.Covariance(SmallMatrix.ofRows(in.numbers()), SmallMatrix.ofRows(in.numbers())),
                Accrued.read(in),
                in.list(() -> new Suspect(in.number(), in.count(), in.number())));
    }
}
