package io.volstream.model.pricing.spot;

import io.volstream.model.curve.CurveFit;
import io.volstream.model.family.Curve;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The prices of a level's futures after its spot has moved.
 *
 * <p>In a correlated move, each future's logarithm (with the shift) moves by its regression on the front future's: their
 * correlation now, times the ratio of their own volatilities at the money.
 */
public final class MovedFutures {
    private final Underlyings market;
    private final Level from;
    private final double spot;
    private final boolean correlated;
    private final Map<String, Double> given;

    /** Takes, by contract, the new prices that are known. The other futures follow the spot. */
    public MovedFutures(Underlyings market, double spot, boolean correlated, Map<String, Double> given) {
        this.given = given;
        this.market = market;
        this.spot = spot;
        this.correlated = correlated;
        from = market.level();
        if (correlated && market.findCurve().isEmpty()) {
            throw new IllegalArgumentException("a correlated move needs the futures' correlations, and this family has"
                    + " none; calibrate it again, by the tuned method");
        }
    }

    /** Returns the level with its expiries at a time and at their moved futures, and with its sheets as they were. */
    public Level at(Instant asOf) {
        double age = YearFraction.between(from.asOf(), asOf);
        List<Expiry> expiries = new ArrayList<>();
        for (Expiry expiry : from.expiries()) {
            double tau = expiry.tau() - age;
            if (tau > SpotBlend.SAME_DATE) {
                double price = price(expiry.contract(), expiry.future());
                expiries.add(expiry.withQuotedAt(asOf.equals(from.quotedAt(expiry)) ? null : from.quotedAt(expiry))
                        .withTau(tau)
                        .withFuture(price)
                        .withObservedFuture(expiry.observedFuture() + price - expiry.future())
                        .withDiscount(Math.pow(expiry.discount(), tau / expiry.tau())));
            }
        }
        return from.withSpot(spot).withAsOf(asOf).withExpiries(expiries);
    }

    /** Returns the curve that goes with a moved level. */
    @Nullable
    public Curve curveOf(Level moved) {
        double later = YearFraction.between(from.asOf(), moved.asOf());
        return market.findCurve()
                .filter(curve -> !moved.expiries().isEmpty())
                .map(curve -> CurveFit.refit(curve, moved, later, future -> price(future.contract(), future.price())))
                .orElse(null);
    }

    private double price(String contract, double before) {
        Double known = given.get(contract);
        if (known != null) {
            return known;
        }
        double shift = from.expiries().get(0).shift();
        if (!correlated) {
            boolean byAmount = from.spot() <= 0 || shift != 0;
            return before + (spot - from.spot()) * (byAmount ? 1 : before / from.spot());
        }
        if (!(spot + shift > 0 && from.spot() + shift > 0)) {
            throw new IllegalArgumentException("a correlated move needs spots above " + (0 - shift));
        }
        Underlying front = market.get(Underlyings.SPOT, 0);
        Underlying own = market.get(contract, 0);
        double correlation = market.correlations(List.of(front.contract(), own.contract()), 0)[0][1];
        double beta = correlation * volatilityNow(own) / volatilityNow(front);
        return (before + shift) * Math.pow((spot + shift) / (from.spot() + shift), beta) - shift;
    }

    private static double volatilityNow(Underlying future) {
        return future.pace(0) * future.sheet().sigma(0, 0);
    }
}
