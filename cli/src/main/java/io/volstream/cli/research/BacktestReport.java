package io.volstream.cli.research;

import io.volstream.calibrator.HeapNeeds;
import io.volstream.calibrator.ProductThreads;
import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.CsvResults;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.StandardOutput;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.market.PriceSurface;
import io.volstream.research.backtest.Backtest;
import io.volstream.research.backtest.Comparison;
import io.volstream.research.backtest.Errors;
import io.volstream.research.backtest.Measure;
import io.volstream.research.backtest.Tally;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a backtest for each product, and prints a row for each surface as it goes or a summary at the end. */
final class BacktestReport implements AutoCloseable {
    private final Function<String, CalibrationSettings> settings;
    private final Instant from;
    private final PrintWriter out;
    private final @Nullable CsvResults csv;
    private final Map<String, Backtest> products = new TreeMap<>();
    private final ProductThreads threads;

    BacktestReport(
            Function<String, CalibrationSettings> settings,
            Instant from,
            PrintWriter out,
            boolean bySurface,
            int threads) {
        this.threads = new ProductThreads(threads);
        this.settings = settings;
        this.from = from;
        this.out = out;
        Stream<String> columns = Stream.concat(
                Stream.of("product", "asOf", "spot", "withinLevels", "quotes"),
                Arrays.stream(Measure.values()).map(Measure::column));
        csv = bySurface ? new CsvResults(out, columns.toArray(String[]::new)) : null;
    }

    void accept(PriceSurface surface) {
        Backtest backtest = backtestOf(surface.product());
        threads.submit(surface.product(), HeapNeeds.ofState(surface, 0, 0), () -> {
            Optional<Comparison> found = backtest.accept(surface);
            return () -> print(surface, found);
        });
    }

    /** Changes a product's backtest after the surfaces so far. */
    void change(String product, Consumer<Backtest> change) {
        Backtest backtest = backtestOf(product);
        threads.submit(product, 0, () -> {
            change.accept(backtest);
            return () -> {};
        });
    }

    private Backtest backtestOf(String product) {
        return products.computeIfAbsent(product, unused -> new Backtest(settings.apply(product), from));
    }

    @Override
    public void close() {
        threads.close();
    }

    private void print(PriceSurface surface, Optional<Comparison> found) {
        if (csv != null && found.isPresent()) {
            Comparison comparison = found.get();
            Errors errors = comparison.errors();
            List<Object> cells = new ArrayList<>(List.of(
                    surface.product(),
                    surface.asOf(),
                    comparison.family().currentLevel().spot(),
                    comparison.withinLevels(),
                    errors.quotes()));
            Arrays.stream(Measure.values())
                    .forEach(measure -> cells.add(Math.round(100 * errors.rmsBp(measure)) / 100.0));
            csv.row(cells.toArray());
            StandardOutput.check(out);
        }
    }

    void finish() {
        threads.finish();
        if (products.values().stream().allMatch(backtest -> backtest.all().surfaces() == 0)) {
            throw CommandFailure.badInput(
                    "nothing to compare: a backtest needs two price surfaces of one product, with an expiry in common");
        }
        if (csv == null) {
            products.forEach(this::summarise);
        }
        StandardOutput.check(out);
    }

    private void summarise(String product, Backtest backtest) {
        Tally all = backtest.all();
        Tally within = backtest.withinLevels();
        out.printf(
                Locale.ROOT,
                "%s: %d of %d surfaces foretold, at %d quotes; %d had a spot within the family's levels%n",
                ErrorMessages.printable(product),
                all.surfaces(),
                backtest.surfaces(),
                all.errors().quotes(),
                within.surfaces());
        if (all.surfaces() > 0) {
            String layout = "  %-44s %8s %8s %11s %11s%n";
            out.printf(layout, "Basis points of volatility", "RMS", "mean", "RMS within", "mean within");
            for (Measure measure : Measure.values()) {
                out.printf(
                        layout,
                        measure.description(),
                        bp(all.errors().rmsBp(measure)),
                        bp(all.errors().meanBp(measure)),
                        bp(within.errors().rmsBp(measure)),
                        bp(within.errors().meanBp(measure)));
            }
            out.printf(
                    Locale.ROOT,
                    "  The family beat the last fit on %d surfaces, and the last quotes on %d.%n",
                    all.beatMoneyness(),
                    all.beatStrike());
        }
    }

    private static String bp(double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%.1f", value);
    }
}
