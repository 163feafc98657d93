package io.volstream.model.pricing.spot;

import io.volstream.model.calendar.TradingClock;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.sheet.SheetTransforms;
import io.volstream.model.response.MarketMove;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/**
 * The sheets of a level that has been carried to a later time and other futures, by its response to the spot.
 *
 * <p>The response is one of implied volatility, and two rules of short expiries turn it into one of local volatility.
 * Implied volatility is about the local one half way to the strike, so a smile that stays with its strikes has its knots
 * moved by half the future's move. And a change d(y) of its logarithm is one of d + y d' in that of the local volatility.
 * Both apply to the variance from now to an expiry, of which each slice then makes up what the earlier ones leave.
 */
public final class CarriedSheets {
    /** The least share of a slice's variance that stays when the earlier slices have taken up its expiry's. */
    private static final double LEAST_SHARE = 0.25;

    /** The step of the difference that gives d', in standard deviations. */
    private static final double STEP = 0.01;

    private final Level from;
    private final Level to;
    private final SpotResponse response;
    private final TradingClock clock;
    private final double age;

    private CarriedSheets(Level from, Level to, SpotResponse response) {
        this.from = from;
        this.to = to;
        this.response = response;
        // Earlier releases published no calendar, but a weight of trading days if they knew of weekends.
        clock = from.calendar() == null && response.tradingDays() != 0 ? TradingClock.WEEKDAYS : TradingClock.of(from);
        age = YearFraction.between(from.asOf(), to.asOf());
    }

    /** Returns whether a level says how it answers the spot, and has the stepwise sheets that this needs. */
    public static boolean canCarry(Level level) {
        return level.response() != null
                && level.sheets().stream().allMatch(sheet -> sheet.timeInterpolation() == TimeInterpolation.STEP);
    }

    /** Takes a level with its expiries at their new time and futures, and returns it with its sheets carried there too. */
    public static Level of(Level from, Level moved) {
        CarriedSheets carried = new CarriedSheets(from, moved, Objects.requireNonNull(from.response()));
        List<Integer> used =
                moved.expiries().stream().map(Expiry::sheet).distinct().toList();
        return moved.withExpiries(moved.expiries().stream()
                        .map(expiry -> expiry.withSheet(used.indexOf(expiry.sheet())))
                        .toList())
                .withSheets(used.stream().map(carried::sheet).toList());
    }

    private Sheet sheet(int index) {
        List<Slice> old = from.sheets().get(index).slices();
        List<Expiry> expiries =
                to.expiries().stream().filter(expiry -> expiry.sheet() == index).toList();
        List<Slice> slices = new ArrayList<>();
        for (int k = 0; k < old.size(); k++) {
            double tau = old.get(k).tau() - age;
            if (tau > SpotBlend.SAME_DATE) {
                Expiry expiry = expiries.stream()
                        .filter(one -> one.tau() >= tau - SpotBlend.SAME_DATE)
                        .findFirst()
                        .orElse(expiries.get(expiries.size() - 1));
                slices.add(slice(old.subList(0, k + 1), slices, expiry));
            }
        }
        Slice last = old.get(old.size() - 1);
        return new Sheet(
                TimeInterpolation.STEP, slices.isEmpty() ? List.of(Slice.of(0, last.y(), last.sigma())) : slices);
    }

    /** Returns the last of some old slices as it is now, given the new ones before it. */
    private Slice slice(List<Slice> old, List<Slice> earlier, Expiry expiry) {
        Slice own = old.get(old.size() - 1);
        double tau = own.tau() - age;
        double length =
                tau - (earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1).tau());
        double volatility = Math.sqrt(variance(old, 0) / own.tau());
        MarketMove market = MarketMove.of(
                clock.days(from.asOf(), to.asOf()),
                clock.days(to.asOf(), tau),
                tau / own.tau(),
                move(expiry),
                volatility);
        DoubleUnaryOperator change = z -> market.change(response, tau, MarketMove.wing(z), 0);
        double[] knots = own.y();
        double[] y = SheetTransforms.translated(knots, -(1 - response.moneyness()) * market.move() / 2);
        double[] sigma = own.sigma();
        for (int i = 0; i < y.length; i++) {
            double z = y[i] / (volatility * Math.sqrt(tau));
            double slope = (change.applyAsDouble(z + STEP) - change.applyAsDouble(z - STEP)) / (2 * STEP);
            double factor = Math.exp(2 * (change.applyAsDouble(z) + z * slope));
            double left = factor * variance(old, knots[i]) * tau / own.tau() - variance(earlier, y[i]);
            sigma[i] = Math.sqrt(Math.max(left / length, LEAST_SHARE * factor * sigma[i] * sigma[i]));
        }
        return Slice.of(tau, y, sigma);
    }

    private double move(Expiry moved) {
        Expiry before = from.expiries().stream()
                .filter(one ->
                        one.expiry().equals(moved.expiry()) && one.contract().equals(moved.contract()))
                .findFirst()
                .orElseThrow();
        return Math.log((moved.future() + moved.shift()) / (before.future() + before.shift()));
    }

    /** Returns the integral of sigma squared over some first slices of a sheet, at a fixed y. */
    private static double variance(List<Slice> slices, double y) {
        double sum = 0;
        double start = 0;
        for (Slice slice : slices) {
            double sigma = slice.sigmaAt(y);
            sum += sigma * sigma * (slice.tau() - start);
            start = slice.tau();
        }
        return sum;
    }
}
