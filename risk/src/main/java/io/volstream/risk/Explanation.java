package io.volstream.risk;

import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.BookValue;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Position;
import io.volstream.model.pricing.PositionValue;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.risk.ProductBooks.Book;
import io.volstream.risk.shock.Shocker;
import io.volstream.risk.shock.Transition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Explains a change of value by full revaluation. The earlier market takes the later time, then the later futures, then the
 * later volatilities. From there the rates and the correlations each change alone, and only what they do together is left.
 */
final class Explanation {
    /** How often each position is valued. */
    static final int VALUATIONS = 6;

    private final ProductBooks product;
    private final Family earlier;
    private final Findings findings;
    private final List<Shocker.Result> shocked;
    private final List<BookPricer> pricers;

    private Explanation(ProductBooks product, Family earlier, Findings findings) {
        this.product = product;
        this.earlier = earlier;
        this.findings = findings;
        Shocker shocker = new Shocker(earlier);
        Transition to = new Transition(earlier, product.family());
        shocked = findings.map(List.of(to.time(), to.futures()), shock -> shocker.apply(shock, product::reads));
        Family withRates = to.withEarlierCorrelations();
        List<Family> steps = List.of(
                earlier,
                shocked.get(0).family(),
                shocked.get(1).family(),
                to.withEarlierRates(withRates),
                withRates,
                to.withEarlierRates(product.family()));
        pricers = steps.stream().map(product::pricer).toList();
    }

    static void addRows(ProductBooks product, @Nullable Family earlier, Findings findings) {
        Family now = product.family();
        try {
            if (earlier == null
                    || earlier.currentLevel().asOf().isAfter(now.currentLevel().asOf())) {
                throw new IllegalArgumentException(
                        "there is no family from before " + now.currentLevel().asOf() + " to compare with");
            }
            Explanation explanation = new Explanation(product, earlier, findings);
            findings.note("the P&L of " + now.product() + " is since its family " + earlier.sequence() + ", of "
                    + earlier.currentLevel().asOf());
            product.books().forEach(explanation::addRows);
        } catch (IllegalArgumentException e) {
            findings.fault("the P&L of " + now.product() + " cannot be explained: " + e.getMessage());
            product.books()
                    .forEach(book -> product.add(book, Measure.PNL, "unexplained", Double.NaN, RiskStatus.FAILED));
        }
    }

    private void addRows(Book book) {
        // What was fixed since was still to come then, and with the futures held it is fixed where they stood.
        List<Position> before = restated(book, (fixing, position) -> Double.NaN);
        List<Position> held = restated(book, this::heldPrice);
        List<BookValue> values = new ArrayList<>();
        for (int step = 0; step < pricers.size(); step++) {
            values.add(pricers.get(step).value(step == 0 ? before : step == 1 ? held : book.positions()));
            findings.done(book.positions().size());
        }
        values.add(book.value());

        RiskStatus status = RiskStatus.OK;
        double[] totals = new double[values.size()];
        for (int i = 0; i < book.positions().size(); i++) {
            int index = i;
            List<PositionValue> own =
                    values.stream().map(value -> value.positions().get(index)).toList();
            Optional<PositionValue> failure =
                    own.stream().filter(one -> !one.priced()).findFirst();
            if (failure.isPresent()) {
                findings.fault("on the earlier family, " + ProductBooks.describe(failure.get())
                        + "; it is left out of the P&L");
                status = RiskStatus.PARTIAL;
                continue;
            }
            Arrays.setAll(totals, step -> totals[step] + own.get(step).value());
        }
        // A shock that misses moves P&L between its own cause and the next.
        RiskStatus aged = status.and(status(book, 0, "time"));
        RiskStatus moved = status.and(status(book, 1, "futures"));
        product.add(book, Measure.PNL, "time", totals[1] - totals[0], aged);
        product.add(book, Measure.PNL, "futures", totals[2] - totals[1], aged.and(moved));
        product.add(book, Measure.PNL, "volatility", totals[3] - totals[2], moved);
        product.add(book, Measure.PNL, "rates", totals[4] - totals[3], status);
        product.add(book, Measure.PNL, "correlation", totals[5] - totals[3], status);
        product.add(book, Measure.PNL, "unexplained", totals[6] - totals[5] - (totals[4] - totals[3]), status);
    }

    private RiskStatus status(Book book, int shock, String cause) {
        Optional<String> miss = book.findMiss(shocked.get(shock)).map(ProductBooks::describe);
        miss.ifPresent(text -> findings.note("in the P&L of " + cause + ", " + text));
        return miss.isPresent() ? RiskStatus.INEXACT : RiskStatus.OK;
    }

    private List<Position> restated(Book book, ToDoubleBiFunction<Fixing, Position> price) {
        return book.positions().stream()
                .map(position -> {
                    List<Fixing> fixings = position.instrument().fixings().stream()
                            .map(fixing -> !isNew(fixing)
                                    ? fixing
                                    : new Fixing(
                                            fixing.time(), fixing.contract(), price.applyAsDouble(fixing, position)))
                            .toList();
                    return position.withInstrument(position.instrument().withFixings(fixings));
                })
                .toList();
    }

    private boolean isNew(Fixing fixing) {
        return fixing.fixed() && fixing.time().isAfter(earlier.currentLevel().asOf());
    }

    /** Returns the price that a fixing's future had in the earlier family. */
    private double heldPrice(Fixing fixing, Position position) {
        String contract = fixing.contract().isEmpty() ? position.instrument().contract() : fixing.contract();
        try {
            return VolatilitySurface.of(earlier)
                    .smile(contract.isEmpty() ? front(fixing.time()) : contract, fixing.time())
                    .future();
        } catch (IllegalArgumentException unknownFuture) {
            // The pricer names it.
            return Double.NaN;
        }
    }

    private String front(Instant time) {
        return earlier.findCurve().stream()
                .flatMap(curve -> curve.futures().stream())
                .filter(future ->
                        future.lastTrade() != null && !future.lastTrade().isBefore(time))
                .map(CurveFuture::contract)
                .findFirst()
                .orElse("");
    }
}
