package io.volstream.model.pricing;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.kernel.black.ShiftedVolatility;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.Support;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.pde.ImpliedStdev;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.SheetTransforms;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Volatilities and European prices at every strike of one expiry on one future. Thread-safe.
 *
 * <p>The first implied volatility or price solves Dupire's equation, in a few milliseconds; the rest reuse it.
 * {@link #blackVol} is the volatility that traders quote; {@link #impliedVol} and {@link #localVol} are those of the
 * future plus its shift.
 */
public final class Smile {
    private final VolatilitySurface surface;
    private final Underlying underlying;
    private final double tau;
    private final double discount;
    private volatile @Nullable ImpliedStdev solved;
    private volatile @Nullable Support support;

    Smile(VolatilitySurface surface, Underlying underlying, double tau) {
        this.surface = surface;
        this.underlying = underlying;
        this.tau = tau;
        discount = surface.underlyings().discount(underlying, tau);
    }

    /** Returns the name of the future. */
    public String contract() {
        return underlying.expiry().contract();
    }

    /** Returns the years to the expiry. */
    public double tau() {
        return tau;
    }

    /** Returns the price of the future. */
    public double future() {
        return underlying.future();
    }

    /** Returns the shift: the future stays above minus this. */
    public double shift() {
        return underlying.expiry().shift();
    }

    /** Returns the factor from the expected payoff to the price. */
    public double discount() {
        return discount;
    }

    /** Returns the calibrated expiries that it rests on: its own if it is listed, or else those around it or the nearest. */
    public List<Expiry> restsOn() {
        return support().expiries();
    }

    /** Returns the weakest source among those, and at best {@code THIN} on a future without options. */
    public Source source() {
        return support().source();
    }

    /** Returns the worst status among those. */
    public Status status() {
        return surface.statusOf(restsOn());
    }

    /** Returns the strike at a log-moneyness y = log((strike + shift) / (future + shift)). */
    public double strikeAt(double y) {
        return underlying.scale() * Math.exp(y) - shift();
    }

    /**
     * Returns the future's own local volatility just before the expiry, were the future then at the strike. It is that of
     * a calendar year, with trading days and closed ones averaged, so a grid of any spacing has the right variance.
     */
    public double localVol(double strike) {
        return underlying.pace(tau)
                * SheetTransforms.sliceAt(underlying.sheet(), underlying.sheetTime(tau))
                        .sigmaAt(underlying.y(strike));
    }

    /** Returns the standard error of {@link #localVol}, or NaN away from a family's current level, which alone has one. */
    public double localVolError(double strike) {
        return underlying.pace(tau)
                * SheetTransforms.errorAt(underlying.sheet(), underlying.sheetTime(tau), underlying.y(strike));
    }

    /** Returns Black's volatility of the future plus its shift, or NaN at a strike of minus the shift or less. */
    public double impliedVol(double strike) {
        double y = underlying.y(strike);
        return Double.isFinite(y) ? stdev(y) / Math.sqrt(tau) : Double.NaN;
    }

    /** Returns Black's volatility with no shift, or NaN where none gives the price, as at a strike of 0 or less. */
    public double blackVol(double strike) {
        return restated().black(strike, impliedVol(strike));
    }

    /**
     * Returns the standard error of {@link #blackVol}, from the published smiles that it rests on. It is NaN without
     * those, as at another spot or in a family of an earlier release.
     */
    public double blackVolError(double strike) {
        double relative = support().blackError(underlying.y(strike));
        return Double.isNaN(relative) ? relative : relative * blackVol(strike);
    }

    /** Returns the normal (Bachelier) volatility, in units of price for a year, or NaN where there is no time value. */
    public double normalVol(double strike) {
        return restated().normal(strike, impliedVol(strike));
    }

    /** Returns {@link #localVol} as a share of the future itself, or NaN at a strike of 0 or less in a shifted market. */
    public double unshiftedLocalVol(double strike) {
        return restated().local(strike, localVol(strike));
    }

    private Support support() {
        Support known = support;
        if (known == null) {
            known = new Support(surface.underlyings(), underlying, tau);
            support = known;
        }
        return known;
    }

    private ShiftedVolatility restated() {
        return new ShiftedVolatility(future(), shift(), tau);
    }

    /** Returns the discounted price of a European option. */
    public double price(OptionType type, double strike) {
        double y = underlying.y(strike);
        double timeValue = Double.isFinite(y) ? underlying.scale() * Black.otmPrice(y, stdev(y)) : 0;
        return discount * (type.intrinsic(future(), strike) + timeValue);
    }

    private double stdev(double y) {
        ImpliedStdev stdev = solved;
        if (stdev == null) {
            stdev = new ImpliedStdev(new LocalVolatility(underlying.sheet(), underlying.sheetTime(tau)));
            solved = stdev;
        }
        return stdev.at(y);
    }
}
