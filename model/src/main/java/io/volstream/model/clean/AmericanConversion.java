package io.volstream.model.clean;

import io.volstream.model.kernel.american.EarlyExercise;
import io.volstream.model.market.OptionType;

/** Turns American prices into European ones. Prices are discounted and divided by the future. */
public interface AmericanConversion {
    /** Returns the American price at a standard deviation. */
    double price(OptionType type, double y, double stdev);

    /** Returns the standard deviation that gives an American price, or NaN. */
    double impliedStdev(OptionType type, double y, double price);

    /** Makes the conversion of one expiry. */
    interface Factory {
        /** Returns the conversion for the product of the rate and the time to expiry. */
        AmericanConversion of(double rateTimesTau);
    }

    /** Returns the fast conversion of {@link EarlyExercise}. */
    static AmericanConversion standard(double rateTimesTau) {
        EarlyExercise exercise = EarlyExercise.of(rateTimesTau);
        return new AmericanConversion() {
            @Override
            public double price(OptionType type, double y, double stdev) {
                return exercise.price(type, y, stdev);
            }

            @Override
            public double impliedStdev(OptionType type, double y, double price) {
                return exercise.impliedStdev(type, y, price);
            }
        };
    }
}
