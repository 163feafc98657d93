package io.volstream.research.reproduce;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.TimeInterpolation;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Pricer;
import io.volstream.model.pricing.Trade;
import io.volstream.research.heston.Heston;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The paper's section 5.5: Asian calls under a local volatility that is fitted to the vanillas of Heston's model. */
final class AsianExperiment implements Experiment {
    static final Heston MODEL = new Heston(0.2, 2, 0.04, 0.2, 0.1);
    static final double RATE = 0.035;
    static final int STEPS = 100;
    static final double[] TAUS = {0.1, 0.5, 1, 1.5};
    static final double[] LOG_STRIKES = {-0.1, 0, 0.1};
    /** Heston's Asians from 2 million paths, by tau and strike. The paper's own carry the noise of 10,000. */
    static final double[][] TRUE_PRICES = {
        {0.1000, 0.0326, 0.0046}, {0.1255, 0.0697, 0.0322}, {0.1457, 0.0934, 0.0539}, {0.1599, 0.1092, 0.0691}
    };

    private static final int EXPIRIES = 15;
    /** Black's prices are out by whole percents, which few paths suffice to show. */
    private static final int BLACK_PATHS = 8192;

    @Override
    public String title() {
        return "Asians under Heston";
    }

    @Override
    public String setUp() {
        return "Heston's European calls at 15 expiries and 21 strikes are fitted with no options. Twelve Asian calls of 101 fixings are then priced on the result, and compared with Heston's own from 2 million paths.";
    }

    @Override
    public Outcome run(Trials trials) {
        Family family = trials.calibrate(CalibrationSettings.defaults(), vanillas());
        double[][] local = prices((tau, y) ->
                asian(family, family.currentLevel().sheets(), tau, y, pricer -> pricer.withSeed(trials.firstSeed())));
        double[][] black = prices((tau, y) -> asian(
                family,
                flatSheets(family, tau, y),
                tau,
                y,
                pricer -> pricer.withSeed(trials.firstSeed()).withPaths(BLACK_PATHS)));
        List<Curve> curves = new ArrayList<>(errors(Series.of(trials.method()), local));
        curves.addAll(errors(Series.BLACK, black));
        return new Outcome(
                List.of(
                        new Figure("normalised residual", Figure.Unit.NUMBER, "0.0213", residual(local)),
                        new Figure(
                                "the same, by Black at the implied volatility",
                                Figure.Unit.NUMBER,
                                "0.0623",
                                residual(black))),
                curves);
    }

    private static PriceSurface vanillas() {
        List<double[]> prices = IntStream.range(0, EXPIRIES)
                .mapToDouble(SyntheticQuotes::tau)
                .mapToObj(tau -> Arrays.stream(SyntheticQuotes.strikes())
                        .map(y -> Math.exp(-RATE * tau) * MODEL.call(tau, y))
                        .toArray())
                .toList();
        return new SyntheticQuotes(ExerciseStyle.EUROPEAN, RATE, prices)
                .surface(SyntheticQuotes.START, tau -> Math.exp(RATE * tau), 1);
    }

    private static double[][] prices(DoubleBinaryOperator price) {
        return Arrays.stream(TAUS)
                .mapToObj(tau -> Arrays.stream(LOG_STRIKES)
                        .map(y -> price.applyAsDouble(tau, y))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns, in place of each of a family's sheets, Heston's implied volatility at one expiry and strike. */
    private static List<Sheet> flatSheets(Family family, double tau, double logStrike) {
        double y = logStrike - RATE * tau;
        double stdev = Black.impliedStdev(y, MODEL.call(tau, y) - OptionType.CALL.intrinsic(1, Math.exp(y)));
        Slice flat = Slice.of(tau, new double[] {0}, new double[] {stdev / Math.sqrt(tau)});
        return Collections.nCopies(
                family.currentLevel().sheets().size(), new Sheet(TimeInterpolation.STEP, List.of(flat)));
    }

    /** Prices an Asian on the stock, which at each fixing is the future that expires then. */
    private static double asian(
            Family family, List<Sheet> sheets, double tau, double logStrike, UnaryOperator<Pricer> options) {
        Level level = family.currentLevel();
        List<Expiry> futures = new ArrayList<>();
        List<Fixing> fixings = new ArrayList<>(List.of(Fixing.past(level.asOf(), 1)));
        for (int step = 1; step <= STEPS; step++) {
            Instant time = YearFraction.after(level.asOf(), tau * step / STEPS);
            double t = YearFraction.between(level.asOf(), time);
            Expiry next = level.expiries().stream()
                    .filter(expiry -> !expiry.expiry().isBefore(time))
                    .findFirst()
                    .orElseThrow();
            double future = next.future() * Math.exp(-RATE * (next.tau() - t));
            futures.add(Expiry.of("S" + step, time, t, future, Math.exp(-RATE * t), next.shift(), next.sheet()));
            fixings.add(Fixing.at(time).withContract("S" + step));
        }
        Family stock =
                Family.of(family.product(), 1, family.asOf(), 0, List.of(Level.of(1, level.asOf(), futures, sheets)));
        Trade trade = Trade.asian(
                "asian",
                OptionType.CALL,
                "",
                Math.exp(logStrike),
                fixings.get(STEPS).time(),
                fixings);
        return options.apply(Pricer.of(stock)).price(trade).value();
    }

    private static double residual(double[][] prices) {
        double errors = 0;
        double norm = 0;
        for (int t = 0; t < TAUS.length; t++) {
            for (int k = 0; k < LOG_STRIKES.length; k++) {
                errors += Math.pow(prices[t][k] - TRUE_PRICES[t][k], 2);
                norm += Math.pow(TRUE_PRICES[t][k], 2);
            }
        }
        return Math.sqrt(errors / norm);
    }

    private static List<Curve> errors(Series series, double[][] prices) {
        return IntStream.range(0, LOG_STRIKES.length)
                .mapToObj(k -> new Curve(
                        new Plot("Error of the Asian at log K = " + LOG_STRIKES[k], "τ", "%"),
                        series,
                        TAUS,
                        IntStream.range(0, TAUS.length)
                                .mapToDouble(t -> 100 * (prices[t][k] / TRUE_PRICES[t][k] - 1))
                                .toArray()))
                .toList();
    }
}
