package io.volstream.model.calibration;

import io.volstream.model.curve.ImpliedSpread;
import io.volstream.model.curve.SpreadMarket;
import io.volstream.model.family.Curve;
import io.volstream.model.family.Family;
import io.volstream.model.family.Sheet;
import io.volstream.model.pricing.futures.Underlyings;
import java.time.Instant;
import java.util.Optional;

/** A family's current level, as the fit of spread options reads it. */
record LevelMarket(Underlyings underlyings, Curve curve) implements SpreadMarket {
    static LevelMarket of(Family family, Curve curve) {
        return new LevelMarket(new Underlyings(family.currentLevel(), curve), curve);
    }

    @Override
    public Instant asOf() {
        return underlyings.level().asOf();
    }

    @Override
    public Optional<ImpliedSpread.Leg> findLeg(String contract, double tau) {
        double floor = -underlyings.level().expiries().get(0).shift();
        return underlyings
                .findFuture(contract)
                .filter(future -> tau > Sheet.SAME_TIME
                        && tau < Underlyings.MAX_TAU
                        && future.price() > floor
                        && (future.lastTrade() == null || tau <= future.maturity() + Sheet.SAME_TIME))
                .map(future -> underlyings.get(contract, tau))
                .map(future -> new ImpliedSpread.Leg(future.future(), future.normalStdev(tau)));
    }

    @Override
    public double discount(double tau) {
        return underlyings.discount(underlyings.get("", tau), tau);
    }
}
