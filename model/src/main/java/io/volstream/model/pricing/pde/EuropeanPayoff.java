package io.volstream.model.pricing.pde;

import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.LinearPayoff;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A payoff that is made of Europeans of one expiry: one such option, or a digital. */
public final class EuropeanPayoff implements Payoff.Deterministic {
    /** A digital is a spread that reaches so many standard deviations either way, which errs by 0.002% of its price. */
    private static final double DIGITAL_REACH = 0.01;

    private final Europeans europeans;
    private final OptionTerms terms;
    private final List<EuropeanPart> parts;

    private EuropeanPayoff(Europeans europeans, OptionTerms terms, List<EuropeanPart> parts) {
        this.europeans = europeans;
        this.terms = terms;
        this.parts = parts;
    }

    /** Returns a European option. */
    public static Payoff.Deterministic of(Europeans europeans, OptionTerms terms) {
        return new EuropeanPayoff(europeans, terms, List.of(terms.european()));
    }

    /** Returns an option that pays 1 if it ends in the money. */
    public static Payoff.Deterministic digital(Europeans europeans, OptionTerms terms) {
        Underlying future = terms.future();
        OptionType type = terms.type();
        if (terms.isDecided() || !(Math.abs(terms.y()) <= PricingGrid.REACH_IN_Y)) {
            double paid = type.intrinsic(future.future(), terms.strike()) > 0 ? terms.discount() : 0;
            return new LinearPayoff(paid, List.of(Exposure.linear(future, 0)));
        }
        double stdev = new LocalVolatility(future.sheet(), terms.sheetTime()).stdev(terms.y());
        double reach = type.sign() * DIGITAL_REACH * Math.min(stdev, 1) * future.scale() * Math.exp(terms.y());
        double units = terms.discount() / Math.abs(2 * reach);
        return new EuropeanPayoff(
                europeans,
                terms,
                List.of(
                        EuropeanPart.of(future, type, terms.strike() - reach, terms.tau(), units),
                        EuropeanPart.of(future, type, terms.strike() + reach, terms.tau(), -units)));
    }

    @Override
    public List<Leg> legs() {
        return terms.legs();
    }

    @Override
    public double work() {
        return Europeans.WORK;
    }

    @Override
    public double price(double units, @Nullable Account account) {
        if (account != null) {
            account.add(units, new Exposure(terms.future(), terms.tau(), parts, 0, 0, List.of()));
        }
        return Math.max(europeans.value(terms.future(), parts), 0);
    }
}
