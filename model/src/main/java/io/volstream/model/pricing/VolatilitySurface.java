package io.volstream.model.pricing;

import io.volstream.model.family.Curve;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Status;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.spot.CarriedSheets;
import io.volstream.model.pricing.spot.MovedFutures;
import io.volstream.model.pricing.spot.SpotBlend;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A family read at one spot: volatilities and prices at any expiry and strike. Immutable and thread-safe.
 *
 * <p>Methods throw {@link IllegalArgumentException}, with the cause, for what the surface cannot answer.
 */
public final class VolatilitySurface {
    private static final double MAX_TAU = Underlyings.MAX_TAU;

    private final Underlyings market;
    private final Status status;
    private final boolean extrapolated;

    private VolatilitySurface(Level level, @Nullable Curve curve, Status status, boolean extrapolated) {
        this.status = status;
        market = new Underlyings(level, curve);
        this.extrapolated = extrapolated;
    }

    /** Returns the surface of a family's current level. */
    public static VolatilitySurface of(Family family) {
        return new VolatilitySurface(family.currentLevel(), family.curve(), family.status(), false);
    }

    /** Returns the surface of one level, as of that level's time. It has no curve, so each future follows its sheet. */
    public static VolatilitySurface of(Level level) {
        return new VolatilitySurface(level, null, Status.OK, false);
    }

    /**
     * Returns the surface if the front future were at {@code spot} now.
     *
     * <p>It has the current level's expiries. Every future moves by the same percentage as the spot, or by the same
     * amount in a market that is shifted or whose spot is not positive. The volatility is what the product's own past says it would be there, by the level's
     * {@link Level#response}. A family without one is read as in the paper: sigma at each date and log-moneyness is linear in
     * the spot between the two nearest levels that have the expiry, and that of the nearest level beyond them.
     */
    public static VolatilitySurface atSpot(Family family, double spot) {
        return atSpot(family, spot, family.currentLevel().asOf());
    }

    /** Returns the surface at a spot and a later time, without the expiries that have passed by then. */
    public static VolatilitySurface atSpot(Family family, double spot, Instant asOf) {
        return moved(family, spot, asOf, CurveMove.PARALLEL, Map.of());
    }

    /** Returns the surface if the front future were at {@code spot} now, and the others had followed it in some way. */
    public static VolatilitySurface atSpot(Family family, double spot, CurveMove move) {
        return moved(family, spot, family.currentLevel().asOf(), move, Map.of());
    }

    /** Returns the surface at a spot and a time, with some futures at prices of their own, given by contract. */
    public static VolatilitySurface atSpot(Family family, double spot, Instant asOf, Map<String, Double> futures) {
        return moved(family, spot, asOf, CurveMove.PARALLEL, futures);
    }

    private static VolatilitySurface moved(
            Family family, double spot, Instant asOf, CurveMove move, Map<String, Double> given) {
        if (!Double.isFinite(spot)) {
            throw new IllegalArgumentException("the spot must be a finite number, not " + spot);
        }
        VolatilitySurface current = of(family);
        if (spot == current.level().spot() && asOf.equals(current.level().asOf()) && given.isEmpty()) {
            return current;
        }
        MovedFutures futures = new MovedFutures(current.market, spot, move == CurveMove.CORRELATED, given);
        // This refuses futures that the model cannot express.
        Level moved = new Underlyings(futures.at(asOf), null).level();
        SpotBlend blend = new SpotBlend(family, moved);
        Level level =
                CarriedSheets.canCarry(current.level()) ? CarriedSheets.of(current.level(), moved) : blend.level();
        return new VolatilitySurface(level, futures.curveOf(level), family.status(), blend.extrapolated());
    }

    /** Returns the surface as data: its spot, time, expiries and sheets. */
    public Level level() {
        return market.level();
    }

    /** Returns the curve that goes with {@link #level}, if there is one. */
    public Optional<Curve> findCurve() {
        return market.findCurve();
    }

    /** Returns whether the spot lies beyond the family's levels. */
    public boolean extrapolated() {
        return extrapolated;
    }

    /** Returns the smile at any time, on the future of the next calibrated expiry, or of the last one. */
    public Smile smile(Instant expiry) {
        return smile("", expiry);
    }

    /** Returns the smile at any time on a named future; an empty name chooses as {@link #smile(Instant)} does. */
    public Smile smile(String contract, Instant expiry) {
        return smile(contract, market.tau(expiry));
    }

    /** Returns the smile {@code tau} years ahead, on the future of the next calibrated expiry, or of the last one. */
    public Smile smile(double tau) {
        return smile("", tau);
    }

    /** Returns the smile {@code tau} years ahead on a named future, or as {@link #smile(double)} if the name is empty. */
    public Smile smile(String contract, double tau) {
        if (!(tau >= Sheet.SAME_TIME && tau <= MAX_TAU)) {
            throw new IllegalArgumentException("an expiry must lie after " + level().asOf() + " and within " + MAX_TAU
                    + " years, not at " + tau + " years");
        }
        Underlying underlying = market.get(contract, tau);
        return new Smile(this, underlying, tau);
    }

    /** Returns the futures' names, the front one first. With a curve they include those that have no options. */
    public List<String> contracts() {
        return market.contracts();
    }

    /** Returns the correlation of two futures' moves {@code tau} years ahead; 1 on a surface without a curve. */
    public double correlation(String one, String other, double tau) {
        return correlations(List.of(one, other), tau)[0][1];
    }

    /** Returns the correlation matrix of some futures' moves {@code tau} years ahead. */
    public double[][] correlations(List<String> contracts, double tau) {
        if (!(tau >= 0 && tau <= MAX_TAU)) {
            throw new IllegalArgumentException(
                    "a correlation's time must be from 0 to " + MAX_TAU + " years, not " + tau);
        }
        return market.correlations(
                contracts.stream().map(name -> market.get(name, tau).contract()).toList(), tau);
    }

    /** Returns the worst status among some expiries. One that has none of its own has the family's, as all do after a failed fit. */
    Status statusOf(List<Expiry> expiries) {
        if (status == Status.FAILED) {
            return status;
        }
        return expiries.stream()
                .map(expiry -> expiry.findQuality().map(ExpiryQuality::status).orElse(status))
                .max(Comparator.naturalOrder())
                .orElse(Status.OK);
    }

    /** Returns a future of another spot's surface as it is on this one. */
    Underlying counterpart(Underlying other) {
        return market.get(other.contract(), other.expiry().tau());
    }

    Underlyings underlyings() {
        return market;
    }
}
