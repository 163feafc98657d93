package io.volstream.model.delta;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Status;
import io.volstream.model.kernel.black.ShiftedVolatility;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.pricing.tangent.Pillars;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/**
 * One expiry's smile as brokers quote it: Black's volatility, unshifted, at the money and at fixed deltas. A delta is
 * N(d1), undiscounted, at the strike's own volatility, and the money is the future. A number that does not exist is NaN.
 *
 * @param expiry the expiry
 * @param status its own, or else the family's
 * @param normalVol the normal volatility at the money
 * @param points the strike and volatility of each pillar, in the pillars' order
 */
public record DeltaSmile(Expiry expiry, Status status, double normalVol, Map<Pillar, Point> points) {
    /** The places at which a smile is quoted, by rising strike. */
    public enum Pillar {
        PUT10("put10", 1.2815515655446004),
        PUT25("put25", 0.6744897501960817),
        ATM("atm", Double.NaN),
        CALL25("call25", -0.6744897501960817),
        CALL10("call10", -1.2815515655446004);

        private final String label;
        private final double d1;

        Pillar(String label, double d1) {
            this.label = label;
            this.d1 = d1;
        }

        /** Returns its name in tables. */
        public String label() {
            return label;
        }
    }

    /**
     * A place on a smile.
     *
     * @param strike the strike
     * @param vol Black's volatility there
     * @param error its standard error
     */
    public record Point(double strike, double vol, double error) {}

    /** Returns the smile of one of a surface's expiries. */
    public static DeltaSmile of(VolatilitySurface surface, Expiry expiry) {
        Smile smile = surface.smile(expiry.contract(), expiry.expiry());
        Map<Pillar, Point> points = new EnumMap<>(Pillar.class);
        for (Pillar pillar : Pillar.values()) {
            double strike = strikeAt(pillar, smile.future(), smile.tau(), smile::blackVol);
            points.put(
                    pillar,
                    Double.isNaN(strike)
                            ? new Point(strike, strike, strike)
                            : new Point(strike, smile.blackVol(strike), smile.blackVolError(strike)));
        }
        return new DeltaSmile(
                expiry, smile.status(), smile.normalVol(smile.future()), Collections.unmodifiableMap(points));
    }

    /**
     * Returns the same from the expiry's published smile, in microseconds and to that smile's accuracy. It solves only
     * for an expiry that has none, or whose pillars lie beyond it.
     */
    public static DeltaSmile published(VolatilitySurface surface, Expiry expiry) {
        BlackSmile smile = expiry.findSmile().orElse(null);
        if (smile == null) {
            return of(surface, expiry);
        }
        Map<Pillar, Point> points = new EnumMap<>(Pillar.class);
        for (Pillar pillar : Pillar.values()) {
            double strike = strikeAt(pillar, expiry.future(), expiry.tau(), smile::volAt);
            if (Double.isNaN(smile.volAt(strike))) {
                return of(surface, expiry);
            }
            points.put(pillar, new Point(strike, smile.volAt(strike), smile.errorAt(strike)));
        }
        double normalVol = new ShiftedVolatility(expiry.future(), 0, expiry.tau())
                .normal(expiry.future(), smile.volAt(expiry.future()));
        Status status = surface.smile(expiry.contract(), expiry.expiry()).status();
        return new DeltaSmile(expiry, status, normalVol, Collections.unmodifiableMap(points));
    }

    /** Returns the strike nearest the money that has a pillar's delta, or NaN. */
    private static double strikeAt(Pillar pillar, double future, double tau, DoubleUnaryOperator vol) {
        if (pillar == Pillar.ATM) {
            return future;
        }
        double root = Math.sqrt(tau);
        DoubleUnaryOperator miss = y -> {
            double strike = future * Math.exp(y);
            double stdev = Double.isFinite(strike) ? vol.applyAsDouble(strike) * root : Double.NaN;
            return stdev / 2 - y / stdev - pillar.d1;
        };
        return future * Math.exp(Pillars.rootNearZero(miss, vol.applyAsDouble(future) * root));
    }

    /** Returns a pillar's strike and volatility. */
    public Point at(Pillar pillar) {
        return Objects.requireNonNull(points.get(pillar));
    }

    /** Returns the call's volatility less the put's. */
    public double riskReversal(Pillar call, Pillar put) {
        return at(call).vol() - at(put).vol();
    }

    /** Returns the mean of the call's and the put's volatility, less that at the money. */
    public double butterfly(Pillar call, Pillar put) {
        return (at(call).vol() + at(put).vol()) / 2 - at(Pillar.ATM).vol();
    }
}
