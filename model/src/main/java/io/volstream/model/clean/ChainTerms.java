package io.volstream.model.clean;

import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.statistics.Significance;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One chain's readings, with the discounting and early exercise that go with them. */
final class ChainTerms {
    final int index;
    final OptionChain chain;
    final double tau;

    /** The readings of the new quotes, and those of all that stand. */
    final List<Reading> readings;

    final List<Reading> standing;

    private final double discount;
    private final AmericanConversion.Factory conversions;
    private @Nullable AmericanConversion conversion;

    ChainTerms(
            int index,
            OptionChain chain,
            double tau,
            List<Reading> standing,
            BitSet fresh,
            AmericanConversion.Factory conversions) {
        this.index = index;
        this.chain = chain;
        this.tau = tau;
        this.standing = standing;
        this.readings = fresh.cardinality() == chain.quotes().size() ? standing : among(standing, fresh);
        this.discount = Math.exp(-chain.rate() * tau);
        this.conversions = conversions;
    }

    /** Returns the readings of the new quotes. */
    static List<Reading> among(List<Reading> standing, BitSet fresh) {
        List<Reading> readings = new ArrayList<>();
        for (int i = 0; i < standing.size() && !fresh.isEmpty(); i++) {
            if (fresh.get(standing.get(i).source())) {
                readings.add(standing.get(i));
            }
        }
        return readings;
    }

    private AmericanConversion conversion() {
        if (conversion == null) {
            conversion = conversions.of(chain.rate() * tau);
        }
        return conversion;
    }

    double discount(OptionQuote quote) {
        return quote.style() == ExerciseStyle.MARGINED ? 1 : discount;
    }

    /** Returns the factor that the family publishes for the chain. */
    double discount() {
        return SurfaceCleaner.discountRate(chain) == 0 ? 1 : discount;
    }

    /** Returns how far an error of the rate may move a price that is this far in the money. */
    double rateDoubt(OptionQuote quote, double intrinsic) {
        return quote.style() == ExerciseStyle.MARGINED ? 0 : Significance.RATE_ERROR * tau * Math.abs(intrinsic);
    }

    boolean exercisesEarly(OptionQuote quote) {
        return quote.style() == ExerciseStyle.AMERICAN && discount < 1;
    }

    double futureRatio(OptionQuote quote, double shift) {
        return SurfaceCleaner.futureRatio(quote, chain, shift);
    }

    /** Returns the standard deviation that gives a quote's price over the future, or NaN. */
    double impliedStdev(OptionQuote quote, double strike, double y, double price) {
        if (exercisesEarly(quote)) {
            return conversion().impliedStdev(quote.type(), y, price);
        }
        return Black.impliedStdev(y, price / discount(quote) - quote.type().intrinsic(1, strike));
    }

    /** Returns a quote's price over the future at a standard deviation. */
    double price(OptionQuote quote, double strike, double y, double stdev) {
        if (exercisesEarly(quote)) {
            return conversion().price(quote.type(), y, stdev);
        }
        return discount(quote) * (Black.otmPrice(y, stdev) + quote.type().intrinsic(1, strike));
    }
}
