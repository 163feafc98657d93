package io.volstream.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.management.ThreadMXBean;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.text.Parts;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.trades.BookFamilies;
import io.volstream.ingest.trades.PastPrices;
import io.volstream.ingest.trades.TradeFile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Prices a producer's book of 300 trades, in processor time, and single options beside QuantLib's finite differences. */
final class BookBench {
    private static final String DAY = "2020-02-10";
    private static final int DAYS = 180;
    private static final double RATE = 0.016;
    private static final ThreadMXBean THREAD = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** QuantLib's steps, each with twice as many nodes. Its errors are from the last; ours are from a plain solver. */
    private static final List<Integer> STEPS = List.of(25, 50, 100, 200, 400);

    private final Map<String, Family> families = new LinkedHashMap<>();
    private final Map<String, List<Position>> books = new LinkedHashMap<>();

    private record Cost(double seconds, double megabytes) {}

    private BookBench() {}

    static void run(Path data) throws IOException, InterruptedException {
        String ours =
                Path.of(System.getProperty("volstream.root", "."), "volstream").toString();
        Path trades = data.resolveSibling("books/producer-hedges.csv");
        Path fixings = data.resolveSibling("books/fixings.csv");
        BookBench bench = new BookBench();
        try (Scratch scratch = Scratch.create()) {
            Path all = scratch.path().resolve("all.jsonl");
            seconds(
                    all,
                    ours,
                    "calibrate",
                    data.resolve("wti-2020.csv"),
                    data.resolve("gas-2020.csv.gz"),
                    "--rate",
                    RATE,
                    "--json");
            List<String> lines = Files.readAllLines(all).stream()
                    .filter(line -> FamilyJson.read(line).asOf().toString().startsWith(DAY))
                    .toList();
            Path file = Files.write(scratch.path().resolve("families.jsonl"), lines);
            bench.read(lines, trades, fixings);
            Path out = scratch.path().resolve("prices.csv");
            String earlier = System.getenv("EARLIER");
            double before = Double.NaN;
            if (earlier != null) {
                // A launcher's first run builds it.
                seconds(out, earlier, "--version");
                before = seconds(out, earlier, "price", "--family", file, "--fixings", fixings, trades);
            }
            Sample fresh = new Sample();
            for (int turn = 0; turn < 3; turn++) {
                fresh.add(seconds(out, ours, "price", "--family", file, "--fixings", fixings, trades));
            }
            double now = fresh.median();
            Table.head("Work", "Seconds", "Faster than the earlier `price` by", "MB allocated");
            Table.row("The earlier `price`", before, "", "");
            Table.row("`price`, in a fresh process", now, before / now, "");
            bench.warm(before);
        }
        try (Peer peer = new Peer()) {
            bench.besideQuantLib(peer);
        }
    }

    /** Runs a command, and returns the processor time that the shell counts for it. */
    private static double seconds(Path out, Object... command) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of("sh", "-c", "\"$@\" >\"$0\" && times", out.toString()));
        List.of(command).forEach(word -> words.add(word.toString()));
        Process process = new ProcessBuilder(words)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String times = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(words + " failed");
        }
        return Pattern.compile("(\\d+)m([\\d.]+)s")
                .matcher(times)
                .results()
                .mapToDouble(time -> 60 * Double.parseDouble(time.group(1)) + Double.parseDouble(time.group(2)))
                .sum();
    }

    private void read(List<String> lines, Path trades, Path fixings) {
        lines.stream().map(FamilyJson::read).forEach(family -> families.put(family.product(), family));
        PastPrices past = PastPrices.read(fixings, StandardCharsets.UTF_8, Spelling.UNSTATED, Remarks.strict());
        BookFamilies known = new BookFamilies(families.values(), Catalogue.builtIn());
        BiConsumer<Family, Position> keep =
                (family, position) -> books.computeIfAbsent(family.product(), product -> new ArrayList<>())
                        .add(position);
        Parts.read(
                trades,
                StandardCharsets.UTF_8,
                Remarks.strict(),
                file -> TradeFile.read(file, Spelling.UNSTATED, known, past, Remarks.strict(), keep));
    }

    private void warm(double before) {
        BiConsumer<Family, List<Position>> greeks = (family, book) ->
                BookPricer.of(family).risk(book, family.currentLevel().asOf());
        Map<String, BiConsumer<Family, List<Position>>> works = new LinkedHashMap<>();
        works.put(
                "Value, on a new family",
                (family, book) -> BookPricer.of(family).value(book));
        works.put("With deltas, gammas and all vega buckets", greeks);
        works.put("With theta too", (family, book) -> BookPricer.of(family).risk(book));
        works.put("Ten times the trades, without theta", (family, book) -> greeks.accept(family, tenfold(book)));
        Map<String, Sample> samples = new LinkedHashMap<>();
        Map<String, Double> allocated = new LinkedHashMap<>();
        for (int turn = 0; turn < 13; turn++) {
            // The compiler is at work through the first turns.
            if (turn == 6) {
                samples.clear();
            }
            works.forEach((name, work) -> {
                Cost cost = cost(() -> books.forEach(
                        (product, book) -> work.accept(Objects.requireNonNull(families.get(product)), book)));
                samples.computeIfAbsent(name, key -> new Sample()).add(cost.seconds);
                allocated.put(name, cost.megabytes);
            });
        }
        samples.forEach((name, sample) ->
                Table.row(name, sample.median(), before / sample.median(), allocated.getOrDefault(name, 0.0)));
    }

    /** Returns each trade at ten strikes. */
    private static List<Position> tenfold(List<Position> book) {
        List<Position> more = new ArrayList<>();
        for (int copy = 0; copy < 10; copy++) {
            for (Position position : book) {
                Instrument one = position.instrument();
                double strike = one.strike() + 0.005 * copy * Math.max(Math.abs(one.strike()), 1);
                if (one instanceof Instrument.European old) {
                    one = new Instrument.European(old.type(), old.contract(), strike, old.expiry());
                } else if (one instanceof Instrument.American old) {
                    one = new Instrument.American(old.type(), old.contract(), strike, old.expiry());
                } else if (one instanceof Instrument.Asian old) {
                    one = new Instrument.Asian(old.type(), old.contract(), strike, old.expiry(), old.fixings());
                } else if (one instanceof Instrument.Spread old) {
                    one = new Instrument.Spread(old.type(), old.contract(), old.contract2(), strike, old.expiry());
                }
                more.add(position.withInstrument(one));
            }
        }
        return more;
    }

    private static Cost cost(Runnable work) {
        long time = THREAD.getCurrentThreadCpuTime();
        long bytes = THREAD.getCurrentThreadAllocatedBytes();
        work.run();
        return new Cost(
                (THREAD.getCurrentThreadCpuTime() - time) / 1e9,
                (THREAD.getCurrentThreadAllocatedBytes() - bytes) / 1e6);
    }

    /** QuantLib counts whole days and knows no curve, so options run for 180 days on the first sheet, with a future of 1. */
    private void besideQuantLib(Peer peer) throws IOException {
        Table.head(
                "Option",
                "Our error, %",
                "Our ms",
                "QuantLib's steps",
                "Its error, %",
                "Its ms",
                "Volstream is faster by");
        for (Family family : families.values()) {
            Level level = family.currentLevel();
            Instant end = level.asOf().plus(Duration.ofDays(DAYS));
            Expiry expiry = Expiry.of("F", end, DAYS / 365.0, 1, Math.exp(-RATE * DAYS / 365), 0, 0);
            Sheet sheet = level.sheets().get(0);
            Family one = Family.of(
                    "X", 1, level.asOf(), 0, List.of(Level.of(1, level.asOf(), List.of(expiry), List.of(sheet))));
            for (Instrument option : List.of(
                    new Instrument.American(OptionType.PUT, "F", 0.9, end),
                    new Instrument.American(OptionType.PUT, "F", 1.15, end),
                    new Instrument.Barrier(OptionType.CALL, "F", 1, end, 1.25, Instrument.Knock.UP_AND_OUT, List.of()),
                    new Instrument.Barrier(
                            OptionType.PUT, "F", 1, end, 0.75, Instrument.Knock.DOWN_AND_OUT, List.of()))) {
                compare(peer, family.product(), one, option);
            }
        }
    }

    private static void compare(Peer peer, String product, Family family, Instrument option) throws IOException {
        List<Position> book = List.of(Position.of("", option, 1));
        double price = BookPricer.of(family).value(book).total();
        Sample ours = new Sample();
        for (int turn = 0; turn < 30; turn++) {
            ours.add(1000 * cost(() -> BookPricer.of(family).value(book)).seconds);
        }
        double error =
                Math.abs(price / peer.plainly(family.currentLevel().sheets().get(0), option, DAYS, RATE) - 1);
        if (option instanceof Instrument.Barrier barrier) {
            Table.row(product + " " + barrier.knock(), 100 * error, ours.median(), "", "", "", "");
            return;
        }
        List<Integer> days = List.of(DAYS / 6, DAYS / 3, 2 * DAYS / 3, DAYS);
        double[] strikes = IntStream.rangeClosed(-6, 6)
                .mapToDouble(i -> Math.exp(0.25 * i))
                .toArray();
        double[][] vols = new double[strikes.length][days.size()];
        for (int d = 0; d < days.size(); d++) {
            Smile smile = VolatilitySurface.of(family).smile(days.get(d) / 365.0);
            for (int k = 0; k < strikes.length; k++) {
                vols[k][d] = smile.impliedVol(strikes[k]);
            }
        }
        List<JsonNode> answers = new ArrayList<>();
        for (int steps : STEPS) {
            answers.add(peer.american(option.strike(), RATE, days, strikes, vols, steps));
        }
        double[] prices = answers.stream()
                .mapToDouble(answer -> answer.required("price").asDouble())
                .toArray();
        double[] errors = Arrays.stream(prices)
                .map(one -> Math.abs(one / prices[prices.length - 1] - 1))
                .toArray();
        int enough = 0;
        while (enough < prices.length - 2 && errors[enough] > error) {
            enough++;
        }
        double theirs = 1000 * answers.get(enough).required("seconds").asDouble();
        Table.row(
                product + " American put at " + option.strike(),
                100 * error,
                ours.median(),
                STEPS.get(enough),
                100 * errors[enough],
                theirs,
                theirs / ours.median());
    }
}
