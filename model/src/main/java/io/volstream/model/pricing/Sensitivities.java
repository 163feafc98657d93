package io.volstream.model.pricing;

import io.volstream.model.family.Expiry;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.futures.Underlying;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.SheetTransforms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Values a trade by central differences, with all its bumped scenarios priced in one go. */
final class Sensitivities {
    /** The bump of the futures in standard deviations, and its bounds relative to a future. */
    private static final double FUTURE_BUMP = 0.05;

    private static final double LEAST_BUMP = 1e-6;
    private static final double GREATEST_BUMP = 0.02;
    private static final double SIGMA_BUMP = 0.005;
    private static final double VOLATILITY_POINT = 0.01;
    /** How many scenarios come first, and how many follow for each leg. */
    private static final int COMMON = 5;

    private static final int PER_LEG = 6;

    private final VolatilitySurface surface;
    private final Payoff payoff;
    private final List<Underlying> legs;
    private final List<List<Underlying>> scenarios = new ArrayList<>();

    Sensitivities(VolatilitySurface surface, Payoff payoff) {
        this.surface = surface;
        this.payoff = payoff;
        legs = payoff.legs();
    }

    /** Returns the work of {@link #value}. A leg is published, raised, lowered, moved within its sheet, and along. */
    static double work(Payoff payoff, boolean alongFamily) {
        int count = payoff.legs().size();
        return 10.0 * count * count + payoff.work(COMMON + PER_LEG * count, alongFamily ? 7 : 5);
    }

    /** Returns the valuation, given the legs as the family has them at a higher and at a lower spot. */
    Valuation value(Trade trade, List<Underlying> higher, List<Underlying> lower, double spare) {
        int count = legs.size();
        double bump = futureBump(trade.strike());
        double sigmaBump = SIGMA_BUMP * payoff.narrowness();
        scenarios.add(legs);
        add(leg -> legs.get(leg).withVolatilityOf(higher.get(leg)));
        add(leg -> legs.get(leg).withVolatilityOf(lower.get(leg)));
        add(leg -> legs.get(leg).movedWithinSheet(bump));
        add(leg -> legs.get(leg).movedWithinSheet(-bump));
        for (int i = 0; i < count; i++) {
            int moved = i;
            // Moving one more leg each time makes the legs' gammas add up to that of the parallel move exactly.
            add(leg -> legs.get(leg).movedBy(leg <= moved ? bump : 0));
            add(leg -> legs.get(leg).movedBy(leg >= moved ? -bump : 0));
            add(leg -> leg == moved ? raised(leg, sigmaBump) : legs.get(leg));
            add(leg -> leg == moved ? raised(leg, -sigmaBump) : legs.get(leg));
            add(leg -> legs.get(leg).movedBy(leg == moved ? bump : 0));
            add(leg -> legs.get(leg).movedBy(leg == moved ? -bump : 0));
        }
        List<Payoff.Estimate> prices = payoff.prices(scenarios, spare);
        double[] p = prices.stream().mapToDouble(Payoff.Estimate::value).toArray();

        List<ExpiryRisk> risks = new ArrayList<>();
        PriceErrors errors = new PriceErrors(surface, payoff);
        double move = 0;
        for (int leg = 0; leg < count; leg++) {
            int at = COMMON + PER_LEG * leg;
            double up = (p[at] - p[leg == 0 ? 0 : at - PER_LEG]) / bump;
            double down = (p[leg == count - 1 ? 0 : at + PER_LEG + 1] - p[at + 1]) / bump;
            double vega = (p[at + 2] - p[at + 3]) / (2 * sigmaBump) * VOLATILITY_POINT;
            errors.add(
                    leg, scenarios.get(at + 2).get(leg), scenarios.get(at + 3).get(leg), p[at + 2], p[at + 3]);
            double own = (p[at + 4] - p[at + 5]) / (2 * bump);
            Expiry expiry = legs.get(leg).expiry();
            risks.add(new ExpiryRisk(expiry.contract(), expiry.expiry(), own, (up - down) / bump, vega));
            move += (higher.get(leg).future() - lower.get(leg).future()) / count;
        }
        double delta = risks.stream().mapToDouble(ExpiryRisk::delta).sum();
        return new Valuation(
                trade,
                p[0],
                prices.get(0).stdError(),
                delta,
                move > 0 ? delta + (p[1] - p[2]) / move : delta,
                (p[3] - p[4]) / (2 * bump),
                risks.stream().mapToDouble(ExpiryRisk::gamma).sum(),
                risks.stream().mapToDouble(ExpiryRisk::vega).sum(),
                risks,
                errors.reliability());
    }

    private void add(IntFunction<Underlying> leg) {
        scenarios.add(IntStream.range(0, legs.size()).mapToObj(leg).toList());
    }

    private Underlying raised(int leg, double amount) {
        return legs.get(leg).withSheet(SheetTransforms.raised(legs.get(leg).sheet(), amount));
    }

    /** Returns an amount that is small beside the spread of the payoff and beside every future. */
    private double futureBump(double strike) {
        double stdev = 0;
        double scale = Double.POSITIVE_INFINITY;
        for (int leg = 0; leg < legs.size(); leg++) {
            double horizon = legs.get(leg).sheetTime(payoff.horizon(leg));
            stdev += new LocalVolatility(legs.get(leg).sheet(), horizon).stdev(0) / legs.size();
            scale = Math.min(scale, legs.get(leg).scale());
        }
        double aboveRounding = LEAST_BUMP * Math.max(1, Math.abs(strike) / scale);
        return scale * Math.min(Math.max(FUTURE_BUMP * stdev * payoff.narrowness(), aboveRounding), GREATEST_BUMP);
    }
}
