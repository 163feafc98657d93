package io.volstream.model.clean;

import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.futures.FutureEstimate;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionQuote;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks the most telling quote at each strike of one chain, and turns it into a normalised European price. */
final class Normaliser {
    /** With this many quotes out of the money, those in the money between them add nothing. */
    private static final int WELL_QUOTED = 8;
    /** The share of an early-exercise premium by which a flat volatility may misjudge it. */
    private static final double PREMIUM_ERROR = 0.1;

    private final ChainTerms terms;
    private final FutureEstimate future;
    private final double shift;
    private final double relativeNoise;
    private final double futureDoubt;
    private final List<Verdict> verdicts = new ArrayList<>();
    private final List<Observation> observations = new ArrayList<>();

    /**
     * Prepares to normalise a chain.
     *
     * @param relativeNoise the stated noise of single prices, or 0
     * @param futureDoubt how far the future may be off, relatively, as far as the user has said so
     */
    Normaliser(ChainTerms terms, FutureEstimate future, double shift, double relativeNoise, double futureDoubt) {
        this.terms = terms;
        this.future = future;
        this.shift = shift;
        this.relativeNoise = relativeNoise;
        this.futureDoubt = futureDoubt;
    }

    /** Returns the observations by rising strike. */
    Sifted<Observation> run() {
        List<Reading> inTheMoney = new ArrayList<>();
        List<Reading> readings = terms.readings;
        Reading lowest = null;
        Reading highest = null;
        for (int from = 0, to = 0; from < readings.size(); from = to) {
            double strike = readings.get(from).strike();
            while (to < readings.size() && readings.get(to).strike() == strike) {
                to++;
            }
            Reading best = best(from, to);
            if (best != null && isInTheMoney(best)) {
                inTheMoney.add(best);
            } else if (best != null) {
                add(best, 0);
                lowest = lowest == null ? best : lowest;
                highest = best;
            }
        }
        boolean wellQuoted = observations.size() >= WELL_QUOTED;

        // From the money outwards, so that each quote can borrow the volatility of the one before.
        inTheMoney.sort(Comparator.comparingDouble(reading -> Math.abs(reading.strike() - future.value())));
        for (Reading reading : inTheMoney) {
            if (reading.isBound() || (wellQuoted && isCovered(reading, reading.sign() > 0 ? lowest : highest))) {
                setAside(reading);
            } else {
                add(
                        reading,
                        futureDoubt
                                + (reading.kind() == Observation.Kind.SINGLE
                                        ? relativeNoise * reading.price() / scale(reading)
                                        : 0));
            }
        }
        observations.sort((a, b) -> Double.compare(a.strike(), b.strike()));
        return new Sifted<>(observations, verdicts);
    }

    /**
     * Returns whether the quotes out of the money say all that one in the money could.
     *
     * <p>Beyond the outermost of them the time value is less than its price, which a doubt of the rate may swamp.
     */
    private boolean isCovered(Reading reading, @Nullable Reading outermost) {
        if (outermost == null || outermost.sign() == reading.sign()) {
            return false;
        }
        double doubt = reading.noise() + terms.rateDoubt(reading.quote(), reading.price());
        return reading.sign() * (reading.strike() - outermost.strike()) > 0 || outermost.price() < 10 * doubt;
    }

    /** Returns the best of the readings at one strike, and sets the others aside. */
    private @Nullable Reading best(int from, int to) {
        Reading best = null;
        for (int i = from; i < to; i++) {
            Reading reading = terms.readings.get(i);
            if (reading.strike() + shift <= 0) {
                verdicts.add(new Verdict(reading.source(), QuoteOutcome.OUT_OF_RANGE));
            } else if (best == null) {
                best = reading;
            } else if (rank(reading) < rank(best)) {
                setAside(best);
                best = reading;
            } else {
                setAside(reading);
            }
        }
        return best;
    }

    private int rank(Reading reading) {
        return (isInTheMoney(reading) ? 4 : 0)
                + (reading.isBound() ? 2 : 0)
                + (reading.quote().style() == ExerciseStyle.AMERICAN ? 1 : 0);
    }

    private boolean isInTheMoney(Reading reading) {
        return (reading.strike() + shift >= scale(reading)) != (reading.sign() > 0);
    }

    private double scale(Reading reading) {
        return (future.value() + shift) * terms.futureRatio(reading.quote(), shift);
    }

    /** Returns the price less the least that the option is worth, over the future. */
    private double excess(Reading reading, double scale) {
        double floor = reading.quote().type().intrinsic(scale, reading.strike() + shift);
        return (reading.price() - (terms.exercisesEarly(reading.quote()) ? 1 : terms.discount(reading.quote())) * floor)
                / scale;
    }

    /** Returns why a price has no volatility, or null if it may have one. */
    private @Nullable QuoteOutcome flaw(Reading reading, double scale) {
        double rounding = reading.kind() == Observation.Kind.MID ? 0 : reading.tolerance() / (2 * scale);
        double exact = isInTheMoney(reading) ? 1e-10 : 0;
        double excess = excess(reading, scale);
        if (excess < -reading.tolerance() / scale - exact) {
            return QuoteOutcome.BELOW_INTRINSIC;
        }
        // An option in the money may be set aside before its volatility is sought. No call is worth its future, nor a
        // put its strike.
        if (!reading.isBound() && excess * scale > Math.min(scale, reading.strike() + shift)) {
            return QuoteOutcome.ABOVE_MAXIMUM;
        }
        return excess <= rounding + exact ? QuoteOutcome.NO_TIME_VALUE : null;
    }

    private void setAside(Reading reading) {
        QuoteOutcome flaw = flaw(reading, scale(reading));
        verdicts.add(new Verdict(reading.source(), flaw == null ? QuoteOutcome.REDUNDANT : flaw));
    }

    /**
     * Adds a reading as an observation, or says why not.
     *
     * <p>A price within {@code doubt} of intrinsic is kept although it has no volatility: dropping just the low ones
     * among noisy prices would bias the fit upwards.
     */
    private void add(Reading reading, double doubt) {
        OptionQuote quote = reading.quote();
        double scale = scale(reading);
        double strike = (reading.strike() + shift) / scale;
        double y = Math.log(strike);
        double discount = terms.discount(quote);
        double price = reading.price() / scale;
        double excess = excess(reading, scale);
        boolean blurred = doubt > 0 && Math.abs(excess) < 4 * doubt;
        QuoteOutcome flaw = blurred ? null : Math.abs(y) > 10 ? QuoteOutcome.OUT_OF_RANGE : flaw(reading, scale);
        double stdev = flaw != null || reading.isBound() || excess <= 0
                ? Double.NaN
                : terms.impliedStdev(quote, strike, y, price);
        if (flaw == null && !blurred && !reading.isBound() && !(stdev > 1e-6 && stdev < 6)) {
            flaw = excess < 0.1 * Math.min(strike, 1) ? QuoteOutcome.NO_TIME_VALUE : QuoteOutcome.ABOVE_MAXIMUM;
        }
        if (flaw != null) {
            verdicts.add(new Verdict(reading.source(), flaw));
            return;
        }
        double vega = stdev > 0 ? Black.vega(y, stdev) : 0;
        double european = price / discount;
        double noise = reading.noise() / (scale * discount);
        if (terms.exercisesEarly(quote) && !reading.isBound()) {
            double assumed = blurred ? nearestStdev(y, stdev) : stdev;
            if (Double.isNaN(assumed)) {
                verdicts.add(new Verdict(reading.source(), QuoteOutcome.NO_TIME_VALUE));
                return;
            }
            double held = Black.otmPrice(y, assumed, blurred ? Black.vega(y, assumed) : vega)
                    + quote.type().intrinsic(1, strike);
            double premium = (blurred ? terms.price(quote, strike, y, assumed) : price) / discount - held;
            european -= premium;
            noise += isInTheMoney(reading) ? PREMIUM_ERROR * Math.abs(premium) : 0;
        }
        if (reading.isBound()) {
            verdicts.add(new Verdict(reading.source(), QuoteOutcome.UPPER_BOUND));
        }
        double tolerance = reading.listedTolerance() / (scale * discount);
        observations.add(new Observation(
                reading.source(),
                reading.sign(),
                reading.kind(),
                strike,
                y,
                european,
                noise,
                tolerance,
                stdev,
                vega,
                european,
                1,
                0));
    }

    private double nearestStdev(double y, double otherwise) {
        return observations.stream()
                .filter(one -> one.stdevError(Math.max(relativeNoise, 0.01)) < 0.1 * one.stdev())
                .min(Comparator.comparingDouble(one -> Math.abs(one.y() - y)))
                .map(Observation::stdev)
                .orElse(otherwise);
    }
}
