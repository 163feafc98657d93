package io.volstream.risk.shock;

import io.volstream.model.curve.CurveFit;
import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.VolatilitySurface;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The markets between an earlier family and a later one, in which some things have changed and others have not. */
public final class Transition {
    private final Family earlier;
    private final Family later;
    private final Map<String, Double> prices = new HashMap<>();

    public Transition(Family earlier, Family later) {
        this.earlier = earlier;
        this.later = later;
        later.findCurve().ifPresent(curve -> curve.futures().forEach(one -> prices.put(one.contract(), one.price())));
        later.currentLevel().expiries().forEach(expiry -> prices.put(expiry.contract(), expiry.future()));
        prices.put(Fixing.SPOT, later.currentLevel().spot());
    }

    /** Returns the shock to the earlier family in which only time passes. */
    public Shock time() {
        return new Time();
    }

    /** Returns that in which the futures move too. One that the later family lacks is held. */
    public Shock futures() {
        return new Futures();
    }

    /** Returns a family at the later time with the earlier one's rate to each expiry. */
    public Family withEarlierRates(Family family) {
        VolatilitySurface then = VolatilitySurface.of(earlier);
        List<String> known = then.contracts();
        Level level = family.currentLevel();
        List<Expiry> expiries = level.expiries().stream()
                .map(expiry -> {
                    var old = then.smile(known.contains(expiry.contract()) ? expiry.contract() : "", expiry.expiry());
                    return expiry.withDiscount(Math.pow(old.discount(), expiry.tau() / old.tau()));
                })
                .toList();
        return family.withLevels(List.of(level.withExpiries(expiries)), 0);
    }

    /** Returns the later family with the earlier correlations and maturity effect, and the seasons that then fit its smiles. */
    public Family withEarlierCorrelations() {
        Curve old = earlier.curve();
        Curve now = later.curve();
        if (old == null || now == null) {
            return later.withCurve(null);
        }
        List<CurveFuture> futures = now.futures().stream()
                .map(own -> old.findFuture(own.contract())
                        .map(other -> CurveFuture.of(
                                        own.contract(),
                                        own.lastTrade(),
                                        own.maturity(),
                                        own.price(),
                                        own.neighbour(),
                                        own.scale(),
                                        other.link())
                                .withStretch(other.stretch(), other.width()))
                        .orElse(own))
                .toList();
        return later.withCurve(CurveFit.refit(
                Shocker.assemble(old, now.seasons(), futures), later.currentLevel(), 0, CurveFuture::price));
    }

    private class Time implements Shock {
        @Override
        public Instant time(Instant before) {
            return later.currentLevel().asOf();
        }
    }

    private final class Futures extends Time {
        @Override
        public double future(String contract, double maturity, double price) {
            return prices.getOrDefault(contract, price);
        }

        /** A future that has fallen through its old floor takes the later family's. */
        @Override
        public Expiry terms(Expiry moved) {
            if (moved.future() + moved.shift() > 0) {
                return moved;
            }
            double shift = later.currentLevel().expiries().get(0).shift();
            return Expiry.of(
                            moved.contract(),
                            moved.expiry(),
                            moved.tau(),
                            moved.future(),
                            moved.discount(),
                            shift,
                            moved.sheet())
                    .withQuality(moved.quality());
        }
    }
}
