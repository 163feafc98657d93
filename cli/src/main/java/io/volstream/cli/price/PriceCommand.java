package io.volstream.cli.price;

import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.CsvResults;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.PrintedRemarks;
import io.volstream.cli.console.StandardOutput;
import io.volstream.cli.options.CatalogueOption;
import io.volstream.cli.options.FamilyOption;
import io.volstream.cli.options.SpellingOptions;
import io.volstream.ingest.text.Parts;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.trades.BookFamilies;
import io.volstream.ingest.trades.PastPrices;
import io.volstream.ingest.trades.TradeFile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.CurveMove;
import io.volstream.model.pricing.ExpiryRisk;
import io.volstream.model.pricing.Position;
import io.volstream.model.pricing.PositionGreeks;
import io.volstream.model.pricing.Rung;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code price} command. */
@Command(
        name = "price",
        description = "Prices trades on a family, with their sensitivities or along a ladder of spots.")
public final class PriceCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private FamilyOption source = new FamilyOption();

    @Mixin
    private CatalogueOption catalogue = new CatalogueOption();

    @Parameters(
            paramLabel = "TRADES",
            description = "CSV with the columns id,kind,type,contract,strike,expiry,fixings.")
    private Path trades = Path.of("-");

    @Option(
            order = 3,
            names = "--by-expiry",
            description = "Prints the book's delta, gamma and vega by expiry instead.")
    private boolean byExpiry;

    @Option(
            order = 4,
            names = "--ladder",
            split = ",",
            paramLabel = "PERCENT",
            description = "Prints the book's value at these moves of the spot instead, as in --ladder=-10,0,10.")
    private double[] ladder = {};

    @Option(
            order = 4,
            names = "--move",
            paramLabel = "HOW",
            description =
                    "How the futures follow the spot in a ladder: parallel (default), or correlated as they really do.")
    private @Nullable CurveMove move;

    @Option(
            order = 5,
            names = "--fixings",
            paramLabel = "FILE",
            description = "Past fixings, with the columns date and price, and perhaps contract.")
    private @Nullable Path fixings;

    @Option(
            order = 6,
            names = "--paths",
            paramLabel = "N",
            description =
                    "The paths of each Asian or spread (default: until the standard error is 0.1%% or 0.4%% of the price).")
    private @Nullable Integer paths;

    @Option(order = 7, names = "--seed", paramLabel = "N", description = "The seed of the paths (default: 1).")
    private long seed = 1;

    @Mixin
    private SpellingOptions spellings = new SpellingOptions();

    @Override
    public Integer call() throws IOException {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        if (byExpiry && ladder.length > 0) {
            throw CommandFailure.badInput("give --by-expiry or --ladder, not both");
        }
        if (move != null && ladder.length == 0) {
            throw CommandFailure.badInput("--move needs --ladder");
        }
        Map<String, ProductBook> books = new LinkedHashMap<>();
        List<Place> order = new ArrayList<>();
        int faults = read(err, (family, position) -> {
            ProductBook book = books.computeIfAbsent(family.product(), product -> {
                source.warnIfUnsound(family, err);
                return new ProductBook(family, pricer(family), new ArrayList<>(), new ArrayList<>());
            });
            String problem = book.pricer().problem(position.instrument());
            if (!problem.isEmpty()) {
                throw new IllegalArgumentException("trade " + position.id() + ": " + problem);
            }
            order.add(new Place(book, book.positions().size()));
            book.positions().add(position);
        });
        boolean partial = faults > 0;
        if (partial && (byExpiry || ladder.length > 0)) {
            ErrorMessages.print(err, trades + ": the totals are partial, as they leave out what cannot be priced");
        }
        if (ladder.length == 0) {
            books.values().forEach(book -> book.greeks().addAll(book.pricer().greeks(book.positions())));
        }
        books.values().forEach(book -> noteBorrowed(book, err));
        books.values().forEach(book -> noteDoubts(book, err));
        if (ladder.length > 0) {
            printLadders(out, books.values(), partial);
        } else if (byExpiry) {
            CsvResults csv = PriceTables.byExpiry(out);
            books.forEach((product, book) -> PriceTables.addExpiries(csv, product, book.greeks(), partial));
        } else {
            CsvResults csv = PriceTables.byTrade(out);
            order.forEach(place -> PriceTables.addTrade(
                    csv, place.book().family(), place.book().greeks().get(place.index())));
        }
        StandardOutput.check(out);
        return partial ? CommandFailure.BAD_INPUT : 0;
    }

    /** Names the futures whose volatility is borrowed, since no quote of their own vouches for it. */
    private static void noteBorrowed(ProductBook book, PrintWriter err) {
        List<String> borrowed = book.greeks().stream()
                .filter(one -> !one.reliability().expiries().isEmpty())
                .flatMap(one -> one.byExpiry().stream())
                .sorted(Comparator.comparing(ExpiryRisk::expiry))
                .map(ExpiryRisk::contract)
                .distinct()
                .filter(contract -> book.family().findNeighbour(contract).isPresent())
                .toList();
        if (!borrowed.isEmpty()) {
            ErrorMessages.print(
                    err,
                    "note: " + book.family().product() + " has no options on " + String.join(", ", borrowed)
                            + ", so their volatility comes from the neighbouring futures");
        }
    }

    /** Names the doubtful expiries that the book rests on. A ladder has no valuations, and names them all. */
    private static void noteDoubts(ProductBook book, PrintWriter err) {
        Set<Expiry> used = book.greeks().stream()
                .flatMap(one -> one.reliability().expiries().stream())
                .collect(Collectors.toSet());
        FamilyOption.noteDoubts(
                book.family(),
                book.family().currentLevel(),
                expiry -> book.greeks().isEmpty() || used.contains(expiry),
                err);
    }

    private BookPricer pricer(Family family) {
        BookPricer pricer = BookPricer.of(family).withSeed(seed);
        try {
            return paths == null ? pricer : pricer.withPaths(paths);
        } catch (IllegalArgumentException e) {
            throw CommandFailure.badInput("--" + e.getMessage());
        }
    }

    /** Gives each trade to a consumer, names those that fail, and returns how many did. */
    private int read(PrintWriter err, BiConsumer<Family, Position> consumer) throws IOException {
        BookFamilies families = new BookFamilies(source.readAll(), catalogue.catalogue());
        Spelling spelling = spellings.with(null);
        try (PrintedRemarks remarks = new PrintedRemarks(message -> ErrorMessages.print(err, message), false)) {
            PastPrices past = fixings == null
                    ? PastPrices.NONE
                    : PastPrices.read(fixings, spellings.encoding(), spelling, remarks);
            List<String> tables = new ArrayList<>();
            Parts.read(trades, spellings.encoding(), remarks, file -> {
                TradeFile.read(file, spelling, families, past, remarks, consumer);
                tables.add(file.name());
            });
            if (tables.size() > 1) {
                remarks.note(trades.toString(), "the book is made of " + String.join(", ", tables));
            }
            return remarks.badRows();
        }
    }

    private void printLadders(PrintWriter out, Collection<ProductBook> books, boolean partial) {
        List<Object[]> rows = new ArrayList<>();
        for (ProductBook book : books) {
            double spot = book.family().currentLevel().spot();
            double[] spots = Arrays.stream(ladder)
                    .map(percent -> spot + Math.abs(spot) * percent / 100)
                    .toArray();
            List<Rung> rungs;
            try {
                rungs = book.pricer()
                        .ladder(book.positions(), Objects.requireNonNullElse(move, CurveMove.PARALLEL), spots);
            } catch (IllegalArgumentException e) {
                throw CommandFailure.badInput("--ladder: " + e.getMessage());
            }
            for (int i = 0; i < spots.length; i++) {
                Rung rung = rungs.get(i);
                rows.add(new Object[] {
                    ladder[i],
                    rung.spot(),
                    rung.heldValue(),
                    rung.familyValue(),
                    rung.extrapolated(),
                    book.family().product(),
                    partial
                });
            }
        }
        rows.forEach(new CsvResults(
                out, "percent", "spot", "heldValue", "familyValue", "extrapolated", "product", "partial")::row);
    }

    /** One product's part of the book. Products are never summed, since their units differ. */
    private record ProductBook(
            Family family, BookPricer pricer, List<Position> positions, List<PositionGreeks> greeks) {}

    /** Where a row of the file is among its product's positions. */
    private record Place(ProductBook book, int index) {}
}
