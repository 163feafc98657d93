package io.volstream.bench;

import io.volstream.bench.Feed.Form;
import io.volstream.bench.Trial.Cost;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The service's cost, beside a pass-through topology's and an earlier release's. Each has a broker and meets the same records. */
final class StreamBench {
    private static final String GROUP = "service";

    /** A round of the journals of 0.1.0, which all turn over together. Those of this build take turns. */
    private static final Duration ROUND = Duration.ofSeconds(33);

    private static final Duration BUSY = Duration.ofSeconds(20);

    /** Updates a second that every release keeps up with on two cores, so that their delays can be compared. */
    private static final int BRISK = 50;

    /** The loads, in the order in which a stream meets them. */
    private enum Load {
        FIRST_BACKLOG,
        BACKLOG,
        LIVE,
        BRISK,
        HALF_RATE,
        LIVE_CHAINS,
        SPARSE_BACKLOG,
        LIVE_SPARSE
    }

    private final Day day;
    private final boolean whole;
    private final Map<Load, Cost> ours = new EnumMap<>(Load.class);
    private final Map<Load, Cost> earlier = new EnumMap<>(Load.class);
    private final Map<Load, Cost> copier = new EnumMap<>(Load.class);

    private StreamBench(Path data, boolean whole) {
        this.day = Day.wti(data).liquid();
        this.whole = whole;
    }

    static void run(Path data) throws IOException, InterruptedException {
        new StreamBench(data, true).compare();
    }

    /** Runs this build alone and only on backlogs, for whoever is tuning it. */
    static void runShort(Path data) throws IOException, InterruptedException {
        new StreamBench(data, false).compare();
    }

    private void compare() throws IOException, InterruptedException {
        measureService(ours, null);
        String launcher = System.getenv("EARLIER");
        try {
            if (whole) {
                measureCopier();
            }
            if (whole && launcher != null) {
                measureService(earlier, launcher);
            }
        } finally {
            print();
        }
    }

    private void measureService(Map<Load, Cost> costs, @Nullable String launcher)
            throws IOException, InterruptedException {
        try (Scratch scratch = Scratch.create();
                Rig rig = new Rig(scratch.path());
                Feed feed = new Feed(rig.cluster(), day);
                Child service = launcher == null ? rig.serve(GROUP) : Child.launched(launcher, rig.serving(GROUP))) {
            Trial trial = Trial.ofService(rig, feed, service, GROUP);
            measureQuotes(trial, costs);
            if (launcher == null) {
                measureHalfRate(trial, costs);
            }
            if (whole) {
                costs.put(Load.LIVE_CHAINS, trial.steady(Form.CHAINS, Feed.PRODUCTS, ROUND));
            }
            costs.put(Load.SPARSE_BACKLOG, trial.backlog(Form.SPARSE, 300, 55));
            if (whole) {
                costs.put(Load.LIVE_SPARSE, trial.steady(Form.SPARSE, Feed.PRODUCTS, ROUND));
            }
            System.out.printf(
                    "%n%s: after %,d updates, %d MiB of live heap and %d MiB in RocksDB.%n",
                    launcher == null ? "This build" : "The earlier release",
                    feed.surfaces(),
                    service.liveHeap(),
                    service.metric("volstream_store_memory_bytes") >> 20);
        }
    }

    private void measureCopier() throws IOException, InterruptedException {
        try (Scratch scratch = Scratch.create();
                Rig rig = new Rig(scratch.path());
                Feed feed = new Feed(rig.cluster(), day);
                Child child = rig.passThrough()) {
            Trial trial = Trial.ofPassThrough(rig, feed, child);
            measureQuotes(trial, copier);
            measureHalfRate(trial, copier);
        }
    }

    private void measureQuotes(Trial trial, Map<Load, Cost> costs) throws IOException, InterruptedException {
        costs.put(Load.FIRST_BACKLOG, trial.backlog(Form.QUOTES, 400, 45));
        costs.put(Load.BACKLOG, trial.backlog(Form.QUOTES, 150, 10));
        if (whole) {
            costs.put(Load.LIVE, trial.steady(Form.QUOTES, Feed.PRODUCTS, ROUND));
            costs.put(Load.BRISK, trial.steady(Form.QUOTES, BRISK, BUSY));
        }
    }

    /** The load is half of this build's rate in its first backlog, also for the pass-through. */
    private void measureHalfRate(Trial trial, Map<Load, Cost> costs) throws IOException, InterruptedException {
        if (whole) {
            double half = figure(ours, Load.FIRST_BACKLOG, Cost::updates) / 2;
            costs.put(Load.HALF_RATE, trial.steady(Form.QUOTES, half, BUSY));
        }
    }

    private void print() {
        Table.head("Processor time an update, ms", "Service", "Earlier release", "Times less");
        cost("Every quote, in a backlog", Load.BACKLOG);
        cost("Every quote, in real time", Load.LIVE);
        cost("The same as chains", Load.LIVE_CHAINS);
        cost("A sparse tick, in a backlog", Load.SPARSE_BACKLOG);
        cost("A sparse tick, in real time", Load.LIVE_SPARSE);

        Table.head("Measure", "Service", "Pass-through", "Ratio", "Earlier release");
        beside("Quotes a second, first backlog", Load.FIRST_BACKLOG, Cost::quotes);
        beside("Quotes a second, warm", Load.BACKLOG, Cost::quotes);
        delays("in real time", Load.LIVE);
        delays("at " + BRISK + " updates a second", Load.BRISK);
        delays("at half the service's rate", Load.HALF_RATE);

        if (whole) {
            parts(
                    "KiB an update",
                    List.of("Quotes", "Chains", "Sparse"),
                    StreamBench::byKind,
                    Load.LIVE,
                    Load.LIVE_CHAINS,
                    Load.LIVE_SPARSE);
        }
        parts(
                "Threads, ms an update",
                List.of("Backlog", "Real time", "Sparse backlog", "Sparse, real time"),
                Cost::threads,
                Load.BACKLOG,
                Load.LIVE,
                Load.SPARSE_BACKLOG,
                Load.LIVE_SPARSE);
    }

    private void cost(String name, Load load) {
        double own = figure(ours, load, Cost::millis);
        double theirs = figure(earlier, load, Cost::millis);
        Table.row(name, own, theirs, theirs / own);
    }

    private void delays(String when, Load load) {
        beside("Delay " + when + ", median, ms", load, cost -> cost.delays().median());
        beside("The same, 99th percentile", load, cost -> cost.delays().quantile(0.99));
    }

    private void beside(String name, Load load, ToDoubleFunction<Cost> measure) {
        double own = figure(ours, load, measure);
        double theirs = figure(copier, load, measure);
        Table.row(name, own, theirs, own / theirs, figure(earlier, load, measure));
    }

    /** Prints a cost by its parts under some loads: this build's, and then the earlier release's. */
    private void parts(String title, List<String> columns, Function<Cost, Map<String, Double>> split, Load... loads) {
        List<Map<String, Double>> shown = Stream.of(ours, earlier)
                .filter(costs -> !costs.isEmpty())
                .flatMap(costs -> Stream.of(loads).map(costs::get))
                .map(cost -> cost == null ? Map.<String, Double>of() : split.apply(cost))
                .toList();
        Table.head(
                Stream.of(Stream.of(title), columns.stream(), columns.stream().map(name -> "Earlier: " + name))
                        .flatMap(names -> names)
                        .limit(1 + shown.size())
                        .toArray(String[]::new));
        TreeSet<String> names = new TreeSet<>();
        shown.forEach(column -> names.addAll(column.keySet()));
        names.forEach(name -> row(name, shown.stream().map(column -> column.getOrDefault(name, Double.NaN))));
        row(
                "All",
                shown.stream()
                        .map(column ->
                                column.values().stream().reduce(Double::sum).orElse(Double.NaN)));
    }

    private static void row(String name, Stream<Double> cells) {
        Table.row(Stream.concat(Stream.of(name), cells).toArray());
    }

    private static Map<String, Double> byKind(Cost cost) {
        Map<String, Double> kinds = new TreeMap<>();
        cost.stored().forEach((topic, kib) -> kinds.merge(kindOf(topic), kib, Double::sum));
        return kinds;
    }

    private static String kindOf(String topic) {
        String kind = topic.substring(topic.indexOf('.') + 1);
        return switch (kind) {
            case "families", "latest" -> "`families` and `latest`";
            case "current", "quotes", "quote-fits" -> "`" + kind + "`";
            default -> topic.endsWith("-changelog") ? "The changelogs" : "The rest";
        };
    }

    private static double figure(Map<Load, Cost> costs, Load load, ToDoubleFunction<Cost> measure) {
        Cost cost = costs.get(load);
        return cost == null ? Double.NaN : measure.applyAsDouble(cost);
    }
}
