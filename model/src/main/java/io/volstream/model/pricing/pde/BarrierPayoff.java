package io.volstream.model.pricing.pde;

import io.volstream.model.family.Sheet;
import io.volstream.model.pricing.futures.Account;
import io.volstream.model.pricing.futures.Exposure;
import io.volstream.model.pricing.futures.LinearPayoff;
import io.volstream.model.pricing.futures.Payoff;
import io.volstream.model.pricing.sheet.LocalVolatility;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A European option with a barrier. One that knocks in is the European less one that knocks out, on the same mesh. */
public final class BarrierPayoff implements Payoff.Deterministic {
    private static final PricingGrid.Resolution RESOLUTION = new PricingGrid.Resolution(0.08, 6, 30);

    /** The most by which the nodes are closer at the barrier than elsewhere, and by how much if it is always watched. */
    private static final double MOST_DETAIL = 16;

    private static final double CONTINUOUS_DETAIL = 3;

    /** About how many nodes a mesh has. */
    private static final int NODES = 300;

    /**
     * A barrier that has not been reached at any time that has passed.
     *
     * @param level the future's price at it
     * @param up whether it is reached from below
     * @param out whether that ends the option
     * @param fixings the rising years at which it is watched; none if it always is
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Barrier(double level, boolean up, boolean out, double[] fixings) {}

    private final OptionTerms terms;
    private final Backward.Knockout knockout;
    private final boolean out;

    private BarrierPayoff(OptionTerms terms, Backward.Knockout knockout, boolean out) {
        this.terms = terms;
        this.knockout = knockout;
        this.out = out;
    }

    /** Returns a barrier option, or what is left of it if the future is at the barrier now or can never be. */
    public static Payoff.Deterministic of(Europeans europeans, OptionTerms terms, Barrier barrier) {
        double[] times =
                Arrays.stream(barrier.fixings).map(terms.future()::sheetTime).toArray();
        double y = terms.future().y(barrier.level);
        boolean watchedNow = times.length == 0 || times[0] < Sheet.SAME_TIME;
        boolean reached = watchedNow && (barrier.up ? y <= 0 : y >= 0);
        double[] later = Arrays.stream(times)
                .filter(time -> time >= Sheet.SAME_TIME)
                .map(time -> Math.min(time, terms.sheetTime()))
                .toArray();
        return reached || terms.isDecided() || (times.length > 0 && later.length == 0)
                ? decided(europeans, terms, reached != barrier.out)
                : new BarrierPayoff(terms, new Backward.Knockout(y, barrier.up, later), barrier.out);
    }

    /** Returns an option whose barrier no longer matters: the European if it is alive, and otherwise nothing. */
    public static Payoff.Deterministic decided(Europeans europeans, OptionTerms terms, boolean alive) {
        return alive
                ? EuropeanPayoff.of(europeans, terms)
                : new LinearPayoff(0, List.of(Exposure.linear(terms.future(), 0)));
    }

    @Override
    public List<Leg> legs() {
        return terms.legs();
    }

    @Override
    public double work() {
        int steps = RESOLUTION.steps() + 2 * terms.future().sheet().slices().size() + 3 * knockout.watched().length;
        return (out ? 1.0 : 2.0) * GridValue.WORK_PER_NODE * NODES * steps;
    }

    @Override
    public double price(double units, @Nullable Account account) {
        LocalVolatility volatility = new LocalVolatility(terms.future().sheet(), terms.sheetTime());
        Backward.Rights ending = new Backward.Rights(null, knockout);
        double discount = terms.discount();
        GridValue option = new GridValue(
                terms,
                out
                        ? List.of(new GridValue.Term(discount, ending))
                        : List.of(
                                new GridValue.Term(discount, Backward.Rights.EUROPEAN),
                                new GridValue.Term(-discount, ending)),
                volatility,
                new PricingGrid(nodes(volatility), times(volatility)),
                account != null);
        if (account != null) {
            account.add(units, option.exposure(List.of(), GridValue.calendar(terms)));
        }
        return Math.max(option.value(), 0);
    }

    /** Near the barrier the value changes within the distance that the future moves from one look to the next. */
    private double[] nodes(LocalVolatility volatility) {
        double stdev = volatility.stdev(0);
        int looks = knockout.watched().length;
        double spacing = looks == 0 ? 0 : (knockout.watched()[looks - 1] - knockout.watched()[0]) / looks;
        double closer = spacing > 0 ? Math.sqrt(volatility.tau() / spacing) / 2 : 0;
        DoubleUnaryOperator money = PricingGrid.nearTheMoney(volatility);
        DoubleUnaryOperator barrier =
                PricingGrid.around(knockout.y(), stdev / Math.min(Math.max(closer, CONTINUOUS_DETAIL), MOST_DETAIL));
        double[] nodes = PricingGrid.nodes(
                volatility, RESOLUTION, y -> Math.min(money.applyAsDouble(y), barrier.applyAsDouble(y)));
        boolean strikeApart =
                Math.min(Math.abs(terms.y()), Math.abs(terms.y() - knockout.y())) > AmericanPayoff.SAME_NODE * stdev;
        return PricingGrid.through(nodes, knockout.y(), strikeApart ? terms.y() : 0);
    }

    /** Each look leaves a jump in the value, after which steps start small again. */
    private double[] times(LocalVolatility volatility) {
        double tau = volatility.tau();
        TreeSet<Double> times = new TreeSet<>(List.of(0.0, tau));
        Arrays.stream(knockout.watched()).forEach(times::add);
        double before = 0;
        for (double look : knockout.watched()) {
            int steps = 2 + (int) (RESOLUTION.steps() / 2.0 * Math.sqrt((look - before) / tau));
            for (int step = 1; step < steps; step++) {
                addApart(times, look - (look - before) * Math.pow((double) step / steps, 2), tau);
            }
            before = look;
        }
        for (double time : PricingGrid.times(volatility, RESOLUTION, true)) {
            addApart(times, time, tau);
        }
        return times.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** A step that is lost in rounding would have no gradient. */
    private static void addApart(NavigableSet<Double> times, double time, double tau) {
        if (times.subSet(time - 1e-7 * tau, true, time + 1e-7 * tau, true).isEmpty()) {
            times.add(time);
        }
    }
}
