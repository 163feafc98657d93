package io.volstream.cli.price;

import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.StandardOutput;
import io.volstream.cli.options.CatalogueOption;
import io.volstream.cli.options.FamilyFile;
import io.volstream.cli.options.FamilyOption;
import io.volstream.ingest.catalogue.LastClose;
import io.volstream.ingest.text.Stamps;
import io.volstream.ingest.trades.TradeCalendar;
import io.volstream.model.family.Family;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.publisher.table.CurveTable;
import io.volstream.publisher.table.VolatilityGrid;
import io.volstream.publisher.table.VolatilityTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code export} command. */
@Command(
        name = "export",
        description = "Prints a family's volatilities as CSV: on a regular grid, by expiry and delta, or by future.")
public final class ExportCommand implements Callable<Integer> {
    private static final int MAX_POINTS = 10_000;

    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private FamilyOption source = new FamilyOption();

    @Mixin
    private CatalogueOption catalogue = new CatalogueOption();

    @Option(
            order = 3,
            names = "--table",
            description = "Prints each expiry's smile by delta and its change since the last close, instead of a grid.")
    private boolean table;

    @Option(
            order = 3,
            names = "--curve",
            description = "Prints each future's own volatility and its correlations, now or at --horizon, instead.")
    private boolean curve;

    @Option(
            order = 3,
            names = "--volatility",
            paramLabel = "KIND",
            description = "local, implied or all (default: local).")
    private VolatilityGrid.Kind kind = VolatilityGrid.Kind.LOCAL;

    @Option(order = 3, names = "--sources", description = "Adds each row's source and status to the grid or the table.")
    private boolean sources;

    @Option(
            order = 4,
            names = "--contract",
            paramLabel = "NAME",
            description = "One future for all times (default: at each time, that of the next expiry).")
    private String contract = "";

    @Option(
            order = 5,
            names = "--spot",
            paramLabel = "PRICE",
            description = "Reads the family at this front future (default: the current one).")
    private @Nullable Double spot;

    @Option(
            order = 6,
            names = "--horizon",
            paramLabel = "TIME",
            description = "The last time, as in 90d or 2y (default: the last expiry).")
    private @Nullable Duration horizon;

    @Option(
            order = 7,
            names = "--times",
            paramLabel = "N",
            description = "How many evenly spaced times (default: 100).")
    private int times = 100;

    @Option(
            order = 8,
            names = "--strikes",
            paramLabel = "N",
            description = "How many evenly spaced strikes (default: 201).")
    private int strikes = 201;

    @Option(
            order = 9,
            names = "--min-strike",
            paramLabel = "PRICE",
            description = "The first strike (default: far below the futures).")
    private @Nullable Double minStrike;

    @Option(
            order = 10,
            names = "--max-strike",
            paramLabel = "PRICE",
            description = "The last strike (default: far above them).")
    private @Nullable Double maxStrike;

    @Option(
            order = 11,
            names = "--at-expiries",
            split = ",",
            paramLabel = "TIME",
            description = "These dates or instants, instead of evenly spaced times.")
    private List<String> atExpiries = new ArrayList<>();

    @Option(
            order = 12,
            names = "--at-strikes",
            split = ",",
            paramLabel = "PRICE",
            description = "These strikes, instead of evenly spaced ones.")
    private List<Double> atStrikes = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        if (times < 1 || times > MAX_POINTS || strikes < 2 || strikes > MAX_POINTS) {
            throw CommandFailure.badInput("--times must be from 1 and --strikes from 2, each up to " + MAX_POINTS);
        }
        if (table) {
            return printTable(out, err);
        }
        if (curve) {
            return printCurve(out, err);
        }
        Family family = source.read(err);
        VolatilitySurface surface = CommandFailure.checked(
                () -> spot == null ? VolatilitySurface.of(family) : VolatilitySurface.atSpot(family, spot));
        VolatilityGrid grid = CommandFailure.checked(() -> grid(family, surface, err));
        FamilyOption.noteDoubts(family, surface.level(), grid::restsOn, err);
        if (!atStrikes.stream().allMatch(Double::isFinite)) {
            throw CommandFailure.badInput("--at-strikes must be finite numbers");
        }
        grid.write(
                kind,
                sources,
                atStrikes.isEmpty()
                        ? CommandFailure.checked(() -> grid.strikes(strikes, minStrike, maxStrike))
                        : atStrikes,
                rows -> {
                    out.print(rows);
                    StandardOutput.check(out);
                });
        return 0;
    }

    private static double years(Duration time) {
        return YearFraction.between(Instant.EPOCH, Instant.EPOCH.plus(time));
    }

    private void refuseGridOptions(String instead, String... others) {
        List<String> options = new ArrayList<>(List.of(others));
        options.addAll(List.of(
                "--volatility",
                "--contract",
                "--spot",
                "--times",
                "--strikes",
                "--min-strike",
                "--max-strike",
                "--at-expiries",
                "--at-strikes"));
        for (String option : options) {
            if (Objects.requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(option)) {
                throw CommandFailure.badInput(option + " does not go with " + instead);
            }
        }
    }

    private int printCurve(PrintWriter out, PrintWriter err) throws IOException {
        refuseGridOptions("--curve", "--sources");
        Family family = source.read(err);
        try {
            out.print(
                    CurveTable.of(family, horizon == null ? 0 : years(horizon)).csv());
        } catch (IllegalArgumentException e) {
            throw CommandFailure.badInput(String.valueOf(e.getMessage()));
        }
        StandardOutput.check(out);
        return 0;
    }

    private int printTable(PrintWriter out, PrintWriter err) throws IOException {
        refuseGridOptions("--table", "--horizon", "--curve");
        try (FamilyFile families = source.open()) {
            Family family = source.last(families, err);
            Optional<Family> close =
                    families.findAt(family.product(), new LastClose(catalogue.catalogue()).apply(family));
            out.print(VolatilityTable.of(family)
                    .since(close.map(VolatilityTable::of).orElse(null))
                    .csv(sources));
            FamilyOption.noteDoubts(family, family.currentLevel(), expiry -> true, err);
        }
        StandardOutput.check(out);
        return 0;
    }

    private VolatilityGrid grid(Family family, VolatilitySurface surface, PrintWriter err) {
        if (surface.extrapolated()) {
            ErrorMessages.print(
                    err, "the spot " + spot + " lies beyond the family's levels, so sigma is the nearest one's");
        }
        family.findNeighbour(contract)
                .ifPresent(neighbour -> ErrorMessages.print(
                        err, contract + " has no options, so its volatility comes from the neighbouring futures"));
        if (atExpiries.isEmpty()) {
            return VolatilityGrid.evenly(family, surface, contract, times, horizon == null ? null : years(horizon));
        }
        TradeCalendar calendar = TradeCalendar.of(family, catalogue.catalogue());
        return VolatilityGrid.at(
                surface,
                contract,
                atExpiries.stream()
                        .map(text -> Stamps.parse("--at-expiries", text, null))
                        .map(stamp -> stamp.time() == null
                                ? calendar.closeOn(stamp.date(), contract)
                                : stamp.instant(ZoneOffset.UTC))
                        .toList());
    }
}
