package io.volstream.model.pricing.vanilla;

import io.volstream.model.family.Sheet;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.Polyline;
import io.volstream.model.pricing.sheet.SheetTransforms;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A European or American option, priced by its backward equation in the sheet's time. Early exercise sees the flat
 * rate to the expiry.
 */
public final class VanillaPayoff implements Payoff {
    /** The cost of a node and a time of the coarse mesh, with its share of the fine one, in steps of a path. */
    private static final int STEPS_PER_NODE = 20;

    /** At how many times the interest that has accrued is set against the sheet's time. */
    private static final int INTEREST_POINTS = 128;

    private final OptionType type;
    private final double strike;
    private final boolean american;
    private final Underlying underlying;
    private final double tau;
    private final double discount;

    public VanillaPayoff(
            OptionType type, double strike, boolean american, Underlying underlying, double tau, double discount) {
        this.type = type;
        this.strike = strike;
        this.american = american;
        this.underlying = underlying;
        this.tau = tau;
        this.discount = discount;
    }

    @Override
    public List<Underlying> legs() {
        return List.of(underlying);
    }

    @Override
    public double horizon(int leg) {
        return tau;
    }

    @Override
    public double moneyness(int leg) {
        return underlying.y(strike);
    }

    @Override
    public double impliedStdev(int leg, Underlying standIn, double price) {
        double y = moneyness(leg);
        return american && discount < 1
                ? impliedStdev(standIn, tau, y)
                : Black.impliedStdev(
                        y, (price / discount - type.intrinsic(standIn.future(), strike)) / standIn.scale());
    }

    /** Returns Black's stdev of a future at one time and log-moneyness, or NaN where there is no time value. */
    public static double impliedStdev(Underlying leg, double tau, double y) {
        return Black.impliedStdev(y, timeValue(leg, tau, y, OptionType.CALL, 0));
    }

    @Override
    public double work(int scenarios, int volatilities) {
        // Beside each volatility, the future is moved up and down.
        return Math.min(scenarios, volatilities + 2) * work(underlying, tau, underlying.y(strike));
    }

    @Override
    public List<Estimate> prices(List<List<Underlying>> scenarios, double spare) {
        Map<Underlying, Estimate> solved = new HashMap<>();
        return scenarios.stream()
                .map(legs -> solved.computeIfAbsent(legs.get(0), leg -> new Estimate(price(leg), 0)))
                .toList();
    }

    private double price(Underlying leg) {
        boolean early = american && discount < 1;
        double intrinsic = type.intrinsic(leg.future(), strike);
        double rate = early ? -Math.log(discount) / tau : 0;
        double timeValue = timeValue(leg, tau, leg.y(strike), type, rate);
        return (early ? 1 : discount) * (intrinsic + leg.scale() * timeValue);
    }

    /** Returns the work of one {@link #timeValue}. */
    public static double work(Underlying leg, double tau, double y) {
        if (hasNoTimeValue(leg, tau, y)) {
            return 0;
        }
        PricingGrid mesh = PricingGrid.backward(new LocalVolatility(leg.sheet(), leg.sheetTime(tau)), y);
        return SheetTransforms.work(leg.sheet()) + (double) STEPS_PER_NODE * mesh.y().length * mesh.times().length;
    }

    /** Returns the value above exercise, over the future: an American's at a positive rate, and at 0 a European's. */
    public static double timeValue(Underlying leg, double tau, double y, OptionType type, double rate) {
        if (hasNoTimeValue(leg, tau, y)) {
            return 0;
        }
        LocalVolatility volatility = new LocalVolatility(leg.sheet(), leg.sheetTime(tau));
        PricingGrid mesh = PricingGrid.backward(volatility, y);
        return (rate > 0
                        ? TimeValue.american(volatility, mesh, type, interest(leg, tau, rate))
                        : TimeValue.european(volatility, mesh))
                .at(0);
    }

    private static boolean hasNoTimeValue(Underlying leg, double tau, double y) {
        return Math.abs(y) > 30 || leg.sheetTime(tau) < Sheet.SAME_TIME;
    }

    /** Returns the rate times the calendar's years, against the sheet's. */
    private static Polyline interest(Underlying leg, double tau, double rate) {
        double[] times = IntStream.rangeClosed(0, INTEREST_POINTS)
                .mapToDouble(i -> tau * i / INTEREST_POINTS)
                .toArray();
        double[] sheetTimes = new double[times.length];
        for (int i = 1; i < times.length; i++) {
            sheetTimes[i] = Math.max(leg.sheetTime(times[i]), Math.nextUp(sheetTimes[i - 1]));
        }
        return new Polyline(
                sheetTimes, Arrays.stream(times).map(time -> rate * time).toArray());
    }
}
