package io.volstream.model.pricing.pde;

import io.volstream.model.curve.ImpliedSpread;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A spread option on a curve that is fitted to such options, priced by the closed form that it was fitted with.
 *
 * <p>That reads each future's volatility at the money, so it is exposed to a sheet as the Europeans there with the same
 * vega are. Its other derivatives are differences.
 */
public final class ImpliedSpreadPayoff implements Payoff.Deterministic {
    /** The step of a future, in standard deviations of the spread. */
    private static final double FUTURE_STEP = 0.01;

    /** The relative step of a volatility. */
    private static final double VOLATILITY_STEP = 1e-5;

    private final Europeans europeans;
    private final OptionTerms terms;
    private final Underlying second;
    private final ImpliedSpread spread;

    /** Takes the terms on the future that is added, and the one that is subtracted. */
    public ImpliedSpreadPayoff(Europeans europeans, OptionTerms terms, Underlying second, ImpliedSpread spread) {
        this.europeans = europeans;
        this.terms = terms;
        this.second = second;
        this.spread = spread;
    }

    @Override
    public List<Leg> legs() {
        return List.of(new Leg(terms.future(), terms.tau(), 0), new Leg(second, terms.tau(), 0));
    }

    @Override
    public double work() {
        return Europeans.WORK;
    }

    @Override
    public double price(double units, @Nullable Account account) {
        if (account != null) {
            report(units, account);
        }
        return value(0, 0);
    }

    /** Returns a future moved by an amount, with its normal volatility raised by a share. */
    private ImpliedSpread.Leg leg(Underlying future, double move, double raise) {
        return new ImpliedSpread.Leg(
                future.future() + move, future.normalStdev(terms.tau()) * (1 + raise + move / future.scale()));
    }

    private double value(double firstMove, double secondMove) {
        return value(leg(terms.future(), firstMove, 0), leg(second, secondMove, 0));
    }

    private double value(ImpliedSpread.Leg one, ImpliedSpread.Leg other) {
        return terms.discount()
                * (terms.type().intrinsic(one.future() - other.future(), terms.strike())
                        + spread.timeValue(one, other, terms.strike()));
    }

    private void report(double units, Account account) {
        Underlying first = terms.future();
        ImpliedSpread.Leg one = leg(first, 0, 0);
        ImpliedSpread.Leg other = leg(second, 0, 0);
        double least = Math.min(first.scale(), second.scale());
        double h = FUTURE_STEP * Math.min(Math.max(spread.stdev(one, other), 1e-4 * least), least);
        double e = VOLATILITY_STEP;
        double twice = 2 * value(0, 0);
        double cross = (value(h, h) - value(h, -h) - value(-h, h) + value(-h, -h)) / (4 * h * h);
        double firstGamma = (value(h, 0) - twice + value(-h, 0)) / (h * h);
        double secondGamma = (value(0, h) - twice + value(0, -h)) / (h * h);
        // The three differences err alike but not equally, so the small gamma of a parallel move is taken by itself.
        double parallel = (value(h, h) - twice + value(-h, -h)) / (h * h);
        double lean = (firstGamma - secondGamma) / 2;
        double firstLevel = (value(leg(first, 0, e), other) - value(leg(first, 0, -e), other)) / (2 * e);
        double secondLevel = (value(one, leg(second, 0, e)) - value(one, leg(second, 0, -e))) / (2 * e);
        account.add(units, exposure(first, (value(h, 0) - value(-h, 0)) / (2 * h), parallel / 2 + lean, firstLevel));
        account.add(units, exposure(second, (value(0, h) - value(0, -h)) / (2 * h), parallel / 2 - lean, secondLevel));
        account.addSpread(
                first,
                second,
                units * cross,
                units * (firstLevel + secondLevel) * spread.logStdevByCorrelation(one, other));
    }

    /** Takes the derivatives by one future, and that by the logarithm of its volatility. */
    private Exposure exposure(Underlying future, double delta, double gamma, double byLevel) {
        Europeans.Point point = europeans.at(future.sheet(), future.sheetTime(terms.tau()), 0);
        double stdev = Black.impliedStdev(0, point.timeValue());
        double calls = Double.isNaN(stdev) ? 0 : byLevel / (future.scale() * stdev * Black.vega(0, stdev));
        return new Exposure(
                future,
                terms.tau(),
                List.of(EuropeanPart.of(future, OptionType.CALL, future.future(), terms.tau(), calls)),
                delta - calls * point.callDelta(),
                gamma - calls * point.gamma() / future.scale(),
                List.of());
    }
}
