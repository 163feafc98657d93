package io.volstream.model.pricing.pde;

import io.volstream.model.curve.AtmVariance;
import io.volstream.model.curve.PiecewiseLinear;
import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.EuropeanPart;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An American option: the European, and the premium of early exercise at the flat rate to the expiry.
 *
 * <p>The premium's share of the price grows with the interest that accrues, so the less of that, the coarser its mesh.
 */
public final class AmericanPayoff implements Payoff.Deterministic {
    /** The spacing times the root of the interest, and its bounds: these keep the price within about 0.01%. */
    private static final double SPACING = 0.025;

    private static final double FINEST = 0.05;
    private static final double COARSEST = 0.2;
    private static final double STEPS_TIMES_SPACING = 2.4;
    private static final double REACH = 5.5;

    /** A strike within so many standard deviations of the future shares its node. */
    static final double SAME_NODE = 1e-5;

    private final Europeans europeans;
    private final OptionTerms terms;
    private final double interest;
    private final PricingGrid.Resolution resolution;

    private AmericanPayoff(Europeans europeans, OptionTerms terms) {
        this.europeans = europeans;
        this.terms = terms;
        interest = -Math.log(terms.discount());
        double spacing = Math.min(Math.max(SPACING / Math.sqrt(interest), FINEST), COARSEST);
        resolution = new PricingGrid.Resolution(spacing, REACH, (int) Math.round(STEPS_TIMES_SPACING / spacing));
    }

    /** Returns an American option, which is a European unless interest accrues. */
    public static Payoff.Deterministic of(Europeans europeans, OptionTerms terms) {
        return terms.discount() < 1 && !terms.isDecided()
                ? new AmericanPayoff(europeans, terms)
                : EuropeanPayoff.of(europeans, terms);
    }

    @Override
    public List<Leg> legs() {
        return terms.legs();
    }

    @Override
    public double work() {
        return Europeans.WORK + 2 * GridValue.WORK_PER_NODE * resolution.steps() * 3 * REACH / resolution.spacing();
    }

    @Override
    public double price(double units, @Nullable Account account) {
        LocalVolatility volatility = new LocalVolatility(terms.future().sheet(), terms.sheetTime());
        DoubleUnaryOperator calendar = GridValue.calendar(terms);
        double start = calendar.applyAsDouble(0);
        double rate = interest / (terms.tau() - start);
        Backward.Rights early =
                new Backward.Rights(time -> Math.exp(-rate * (calendar.applyAsDouble(time) - start)), null);
        GridValue premium = new GridValue(
                terms,
                List.of(new GridValue.Term(1, early), new GridValue.Term(-terms.discount(), Backward.Rights.EUROPEAN)),
                volatility,
                mesh(volatility),
                account != null);
        double intrinsic = terms.type().intrinsic(terms.future().future(), terms.strike());
        boolean exercised = intrinsic > 0 && premium.first() <= intrinsic * (1 + 1e-12);
        List<EuropeanPart> european = List.of(terms.european());
        if (account != null) {
            account.add(
                    units,
                    exercised
                            ? Exposure.linear(terms.future(), terms.type().sign())
                            : premium.exposure(european, calendar));
        }
        return exercised
                ? intrinsic
                : Math.max(europeans.value(terms.future(), european) + Math.max(premium.value(), 0), intrinsic);
    }

    /** Steps are even in the root of the variance that is left, whatever the sheet's periods. */
    private PricingGrid mesh(LocalVolatility volatility) {
        double stdev = volatility.stdev(0);
        double[] nodes = PricingGrid.nodes(volatility, resolution, PricingGrid.around(0, stdev));
        PiecewiseLinear variance = AtmVariance.local(terms.future().sheet());
        double total = variance.at(volatility.tau());
        int steps = resolution.steps();
        double[] times = new double[steps + 1];
        Arrays.setAll(times, n -> variance.inverse().at(total * (1 - Math.pow(1 - (double) n / steps, 2))));
        times[0] = 0;
        times[steps] = volatility.tau();
        return new PricingGrid(
                Math.abs(terms.y()) > SAME_NODE * stdev ? PricingGrid.through(nodes, terms.y()) : nodes, times);
    }
}
