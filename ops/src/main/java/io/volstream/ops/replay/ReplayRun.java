package io.volstream.ops.replay;

import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.ingest.stream.BookListener;
import io.volstream.ingest.stream.LoggedEvent;
import io.volstream.ingest.stream.QuoteReader;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.ClusterException;
import io.volstream.ops.cluster.HistoryIndex;
import io.volstream.ops.cluster.PartitionScan;
import io.volstream.ops.cluster.SettingsLog;
import io.volstream.ops.cluster.TopicScan;
import io.volstream.ops.replay.ReplayPlan.Stretch;
import io.volstream.schemas.store.Savepoint;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.SkippedFit;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;

/**
 * Takes some partitions of a plan through the books, with each product under the settings that were recorded for its place
 * in the log. Between two records all that it knows can be saved, and another run can go on from there. Not thread-safe.
 */
final class ReplayRun implements BookListener, AutoCloseable {
    /**
     * How far a product that resumes has come.
     *
     * @param stretch which of its stretches it has entered, or -1
     * @param inRange whether it has reached the range there, so that the given settings hold
     * @param ended whether it has passed the range there for good
     */
    record Place(int stretch, boolean inRange, boolean ended) {
        static final Place START = new Place(-1, false, false);
    }

    private record InForce(Optional<SettingsRecord> recorded, boolean overridden, ProductSettings settings) {}

    private final Cluster cluster;
    private final Replay replay;
    private final ReplayPlan plan;
    private final Replay.Listener listener;
    private final SettingsLog log;
    private final SkippedFits skipped;
    private final QuoteReader reader;
    private final PartitionScan savepoints;
    private final Map<Integer, Long> positions;
    private final Map<Integer, NavigableMap<Long, Long>> ranges = new HashMap<>();
    private final Map<String, InForce> settings = new TreeMap<>();
    private final Map<String, Place> places = new HashMap<>();
    private final Map<SettingsRecord, Settings> overridden = new HashMap<>();
    private final Set<String> changed = new TreeSet<>();
    private final Set<String> unsaved = new TreeSet<>();
    private long rejected;
    private long offset;

    /** Takes the offset to start from in each of the partitions that it is to read. */
    ReplayRun(Cluster cluster, Replay replay, ReplayPlan plan, Map<Integer, Long> starts, Replay.Listener listener) {
        this.cluster = cluster;
        this.replay = replay;
        this.plan = plan;
        this.listener = listener;
        positions = new TreeMap<>(starts);
        starts.keySet().forEach(partition -> ranges.put(partition, plan.rangesOf(partition)));
        try (Admin admin = cluster.admin()) {
            log = SettingsLog.read(cluster, admin);
        }
        if (!log.log().equals(plan.log())) {
            throw new ClusterException(cluster.topics().quotes() + " has been made again since this replay began");
        }
        skipped = SkippedFits.read(cluster, log.log(), plan.takenAfter() - HistoryIndex.CLOCKS_APART);
        reader = new QuoteReader(
                cluster.registryClient(),
                plan.homePartitions(),
                log.findLatest().map(SettingsRecord::maxProducts).orElse(SettingsRecord.MAX_PRODUCTS),
                product ->
                        Objects.requireNonNull(settings.get(product)).settings().book());
        savepoints = new PartitionScan(cluster);
    }

    /**
     * Reads on, and returns whether it has reached the end.
     *
     * @param exact whether to fail if retention overtakes it
     * @param goOn is asked after each record
     */
    boolean read(boolean exact, BooleanSupplier goOn) {
        String topic = cluster.topics().quotes();
        boolean[] going = {true};
        try (TopicScan scan = new TopicScan(
                cluster, topic, exact ? Map.of(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none") : Map.of())) {
            scan.open(true);
            scan.merge(
                    this::wantedFrom,
                    reader::read,
                    Comparator.comparing(logged -> logged.event().time()),
                    logged -> {
                        take(logged);
                        going[0] = goOn.getAsBoolean();
                        return going[0];
                    });
        } catch (OffsetOutOfRangeException e) {
            throw new ClusterException("quotes were deleted from " + topic + " before this replay had read them");
        }
        return going[0];
    }

    private long wantedFrom(int partition, long first) {
        NavigableMap<Long, Long> own = ranges.get(partition);
        if (own == null) {
            return TopicScan.Wanted.NONE;
        }
        long from = Math.max(first, positions.getOrDefault(partition, 0L));
        Map.Entry<Long, Long> around = own.floorEntry(from);
        return around != null && from < around.getValue()
                ? from
                : Objects.requireNonNullElse(own.higherKey(from), TopicScan.Wanted.NONE);
    }

    private void take(LoggedEvent logged) {
        String product = logged.event().product();
        offset = logged.offset();
        positions.put(plan.partitionOf(product), offset + 1);
        if (replay.resumes() && !enter(product, logged.event().time())) {
            return;
        }
        changed.add(product);
        applySettings(product);
        if (replay.resumes() || replay.covers(logged.event())) {
            reader.accept(logged, this);
        } else {
            reader.skip(logged, this);
        }
    }

    /** Returns whether the record in hand is replayed, after loading the savepoint if it is the first of a stretch. */
    private boolean enter(String product, Instant time) {
        List<Stretch> stretches = stretchesOf(product);
        Place place = placeOf(product);
        int next = Math.max(0, place.stretch());
        while (next < stretches.size() && stretches.get(next).to() <= offset) {
            next++;
        }
        if (next == stretches.size() || offset < stretches.get(next).from()) {
            if (replay.wants(product) && !plan.stretches().containsKey(product)) {
                unsaved.add(product);
            }
            return false;
        }
        if (next != place.stretch()) {
            HistoryEntry.Saved start = stretches.get(next).start();
            place = new Place(next, false, false);
            load(
                    product,
                    place,
                    start == null
                            ? Savepoint.EMPTY
                            : HistoryIndex.readSavepoint(savepoints, cluster.topics(), product, start));
        }
        if (!place.inRange() && !time.isBefore(replay.from())) {
            places.put(product, new Place(next, true, place.ended()));
        }
        return !place.ended();
    }

    private List<Stretch> stretchesOf(String product) {
        List<Stretch> planned = plan.stretches().get(product);
        if (planned != null || !replay.wants(product)) {
            return planned == null ? List.of() : planned;
        }
        ReplayPlan.Bounds bounds = plan.partitions().get(plan.partitionOf(product));
        return List.of(new Stretch(null, bounds.wholeTo(), bounds.wholeTo()));
    }

    /** Puts a product where another run left it. */
    void restore(String product, Place place, Savepoint savepoint) {
        offset = positions.getOrDefault(plan.partitionOf(product), 0L) - 1;
        load(product, place, savepoint);
    }

    private void load(String product, Place place, Savepoint savepoint) {
        places.put(product, place);
        applySettings(product);
        reader.restore(product, savepoint.book());
        if (replay.wants(product)) {
            listener.resumed(product, savepoint.calibration());
        }
    }

    private void applySettings(String product) {
        Optional<SettingsRecord> recorded = log.findAt(product, offset);
        boolean given = isInRange(product);
        InForce last = settings.get(product);
        if (last != null && last.recorded().equals(recorded) && last.overridden() == given) {
            return;
        }
        ProductSettings inForce = recorded.map(record -> given
                        ? overridden.computeIfAbsent(
                                record, unused -> record.settings().overriddenBy(replay.given()))
                        : record.settings())
                .orElse(replay.given())
                .forProduct(product);
        settings.put(product, new InForce(recorded, given, inForce));
        reader.reopen(product);
        if (replay.wants(product)) {
            listener.settings(product, inForce);
        }
    }

    private boolean isInRange(String product) {
        return !replay.resumes() || placeOf(product).inRange();
    }

    /** Closes the last surfaces, and tells of what was left out. */
    void finish(Consumer<String> remarks) {
        offset = -1;
        List.copyOf(settings.keySet()).stream()
                .filter(this::closesAtTheEnd)
                .forEach(product -> reader.finish(product, this));
        if (reader.unreadable() + rejected > 0) {
            remarks.accept(
                    "left out " + reader.unreadable() + " unreadable records and " + rejected + " rejected events");
        }
        // A copy and its original lie on two partitions, so only a run that reads all can tell.
        if (!replay.resumes() && positions.keySet().equals(plan.starts().keySet()) && reader.misplaced() > 0) {
            remarks.accept("left out " + reader.misplaced()
                    + " events that the service has yet to move to their product's partition");
        }
        if (!unsaved.isEmpty()) {
            remarks.accept("left out " + String.join(", ", unsaved)
                    + ", of which the service has no savepoint; --product replays those from their first quotes");
        }
    }

    /** A surface that is still open may yet gain quotes, and is no live family. But under a longer interval no heartbeat closes it. */
    private boolean closesAtTheEnd(String product) {
        InForce inForce = Objects.requireNonNull(settings.get(product));
        return !replay.resumes()
                || (!placeOf(product).ended()
                        && inForce.recorded()
                                .map(record -> record.settings()
                                        .forProduct(product)
                                        .book()
                                        .interval())
                                .filter(inForce.settings().book().interval()::equals)
                                .isEmpty());
    }

    @Override
    public void surface(PriceSurface surface) {
        String product = surface.product();
        if (!replay.wants(product) || (replay.resumes() && endsStretch(surface))) {
            return;
        }
        Optional<SkippedFit.Cause> cause = skipped.findCause(surface, offset);
        if (cause.isEmpty()) {
            listener.surface(surface);
        } else if (isInRange(product)) {
            listener.skipped(surface, cause.get());
        }
    }

    /** Returns whether a surface lies past the range, as will all that follow in its stretch. */
    private boolean endsStretch(PriceSurface surface) {
        String product = surface.product();
        Place place = placeOf(product);
        if (!place.ended()
                && surface.asOf().isAfter(replay.to())
                && offset >= stretchesOf(product).get(place.stretch()).risingFrom()) {
            places.put(product, new Place(place.stretch(), place.inRange(), true));
            shorten(plan.partitionOf(product));
        }
        return placeOf(product).ended();
    }

    /** Lets a partition's reading end where its last unfinished stretch does. */
    private void shorten(int partition) {
        long reach = plan.partitions().get(partition).wholeTo();
        for (Map.Entry<String, List<Stretch>> product : plan.stretches().entrySet()) {
            List<Stretch> own = product.getValue();
            Place place = placeOf(product.getKey());
            if (plan.partitionOf(product.getKey()) == partition
                    && !own.isEmpty()
                    && !(place.ended() && place.stretch() == own.size() - 1)) {
                reach = Math.max(reach, own.get(own.size() - 1).to());
            }
        }
        long end = reach;
        NavigableMap<Long, Long> own = Objects.requireNonNull(ranges.get(partition));
        own.tailMap(end, true).clear();
        own.replaceAll((from, to) -> Math.min(to, end));
    }

    @Override
    public void control(String product, Control control) {
        if (replay.wants(product)) {
            listener.control(product, control);
        }
    }

    @Override
    public void rejected(long place, MarketEvent event, String reason) {
        rejected++;
    }

    /** Returns the offset to go on from in each of its partitions. */
    Map<Integer, Long> positions() {
        return Collections.unmodifiableMap(positions);
    }

    /** Returns the products that have taken a record since the last call. */
    List<String> takeChanged() {
        List<String> products = List.copyOf(changed);
        changed.clear();
        return products;
    }

    Place placeOf(String product) {
        return places.getOrDefault(product, Place.START);
    }

    /** Returns the entries of a product's book. */
    Map<String, byte[]> bookOf(String product) {
        return reader.image(product);
    }

    @Override
    public void close() {
        savepoints.close();
    }
}
