package io.volstream.model.kernel.american;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionType;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * American prices and implied volatilities for one expiry, divided by a future that has no drift. Thread-safe.
 *
 * <p>Here y = log(K / F) and stdev = sigma sqrt(tau). A put is worth exp(y) times the call at -y, so only calls are
 * tabulated: see {@link Tables}. The tables reach a stdev of 10 and a rate times tau of 2. Beyond, prices are
 * extrapolated so that they still rise with stdev and keep their bounds.
 */
public final class EarlyExercise {
    private static final double SEARCH_LIMIT = 1000;
    private static final int MAX_ITERATIONS = 100;
    private static final double TOLERANCE = 1e-10;

    private final double rate;
    private final double tabulatedRate;
    private final double discount;
    private final Series shrinkage;

    /** Filled on first use, as most quotes are out of the money and need the shrinkage alone. */
    private final AtomicReferenceArray<Panel> panels = new AtomicReferenceArray<>(Axes.PANELS);

    private EarlyExercise(double rate) {
        this.rate = rate;
        this.tabulatedRate = Math.min(Math.max(rate, Axes.MIN_RATE), Axes.MAX_RATE);
        this.discount = Math.exp(-rate);
        this.shrinkage = Tables.STORED.shrinkage(tabulatedRate);
    }

    /** Returns the conversion for an expiry. At a rate of zero or less, early exercise is worth nothing. */
    public static EarlyExercise of(double rateTimesTau) {
        if (!Double.isFinite(rateTimesTau)) {
            throw new IllegalArgumentException("rate times tau must be finite, not " + rateTimesTau);
        }
        return new EarlyExercise(rateTimesTau);
    }

    /** Returns the discounted American price. */
    public double price(OptionType type, double y, double stdev) {
        return type == OptionType.CALL ? call(y, stdev) : Math.exp(y) * call(-y, stdev);
    }

    /** Returns the stdev that gives a price, or NaN at or below the value without volatility, or above the maximum. */
    public double impliedStdev(OptionType type, double y, double discountedAmericanPrice) {
        if (type.sign() * y >= 0 && rate <= Axes.MAX_RATE) {
            double european = Black.impliedStdev(y, discountedAmericanPrice / discount);
            if (rate < Axes.MIN_RATE) {
                return european;
            }
            if (european <= Axes.MAX_SHRUNK_STDEV) {
                double moneyness = Axes.outOfTheMoney(Math.abs(y), european);
                return european * (1 - rate * shrinkage.at(Axes.shrunkStdev(european), moneyness));
            }
        }
        // Time values within rounding of the price count as none, so that one ulp does not decide the outcome.
        double timeValue = discountedAmericanPrice - Math.max(1, discount) * Math.max(-type.sign() * Math.expm1(y), 0);
        if (!(timeValue > 0) || (type.sign() * y < 0 && timeValue < 1e-14)) {
            return Double.NaN;
        }
        return search(type.sign() * y, type == OptionType.CALL ? timeValue : timeValue * Math.exp(-y));
    }

    private double call(double y, double stdev) {
        double exercise = Math.max(-Math.expm1(y), 0);
        if (rate < Axes.MIN_RATE || stdev <= 0) {
            return Math.max(exercise, discount * (exercise + Black.otmPrice(y, stdev)));
        }
        if (rate > Axes.MAX_RATE) {
            // Little is left to gain after so much discounting: price the option that ends there.
            double shorter = tabulatedCall(y, stdev * Math.sqrt(Axes.MAX_RATE / rate), exercise);
            return Math.max(shorter, discount * (exercise + Black.otmPrice(y, stdev)));
        }
        return tabulatedCall(y, stdev, exercise);
    }

    private double tabulatedCall(double y, double stdev, double exercise) {
        double within = Math.min(stdev, Axes.MAX_STDEV);
        double wait = panel(Axes.panelOf(within)).waitOf(y, within);
        if (Double.isNaN(wait)) {
            if (stdev <= within) {
                return exercise;
            }
            wait = Math.log1p(Black.otmPrice(y, within) / exercise) / tabulatedRate;
        }
        double hastened = wait * (within / stdev) * (within / stdev);
        return Math.max(exercise, (exercise + Black.otmPrice(y, stdev)) * Math.exp(-tabulatedRate * hastened));
    }

    private Panel panel(int index) {
        Panel panel = panels.get(index);
        if (panel == null) {
            panel = Tables.STORED.panel(index, tabulatedRate);
            panels.set(index, panel);
        }
        return panel;
    }

    /**
     * Finds the stdev of a call by false position with the Anderson-Bjorck rule. The root lies between the stdevs of
     * the European call without and with discounting. The square root of the time value is nearly linear in stdev,
     * even next to the exercise boundary.
     */
    private double search(double y, double timeValue) {
        double exercise = Math.max(-Math.expm1(y), 0);
        if (rate < Axes.MIN_RATE) {
            return Black.impliedStdev(y, timeValue / discount + Math.max(exercise / discount - exercise, 0));
        }
        double a = Black.impliedStdev(y, timeValue);
        if (Double.isNaN(a)) {
            return a;
        }
        double target = Math.sqrt(timeValue);
        double missA = Math.sqrt(call(y, a) - exercise) - target;
        double b = Black.impliedStdev(y, (timeValue + exercise) / discount - exercise);
        b = Double.isNaN(b) ? 2 * a : b;
        double missB = Math.sqrt(call(y, b) - exercise) - target;
        while (missB < 0) {
            a = b;
            missA = missB;
            b *= 2;
            if (b > SEARCH_LIMIT) {
                return Double.NaN;
            }
            missB = Math.sqrt(call(y, b) - exercise) - target;
        }
        for (int i = 0; i < MAX_ITERATIONS && missA * missB < 0; i++) {
            double next = b - missB * (b - a) / (missB - missA);
            double miss = Math.sqrt(call(y, next) - exercise) - target;
            if (Math.abs(miss) < TOLERANCE * target || Math.abs(b - a) < TOLERANCE * b) {
                return next;
            }
            if (miss * missB < 0) {
                a = b;
                missA = missB;
            } else {
                double scale = 1 - miss / missB;
                missA *= scale > 0 ? scale : 0.5;
            }
            b = next;
            missB = miss;
        }
        return Math.abs(missA) < Math.abs(missB) ? a : b;
    }
}
