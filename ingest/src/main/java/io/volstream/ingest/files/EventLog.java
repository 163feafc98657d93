package io.volstream.ingest.files;

import io.volstream.ingest.book.Book;
import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Parts;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Table;
import io.volstream.ingest.text.TextFile;
import io.volstream.ingest.tidy.TidyFile;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.ingest.units.UnitCheck;
import io.volstream.ingest.vendor.EventSink;
import io.volstream.ingest.vendor.VendorFiles;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.PriceSurface;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * The events of some files, in time order; those of the same time keep the order of the files and their rows. Any
 * number of events takes bounded memory, with the excess in a temporary file that {@link #close()} deletes.
 *
 * <pre>{@code
 * try (EventLog log = EventLog.read(paths, ReaderSettings.defaults(), Remarks.strict())) {
 *     log.forEach(System.out::println);
 * }
 * }</pre>
 */
public final class EventLog implements AutoCloseable {
    private static final int EVENTS_IN_MEMORY = 100_000;

    private final List<UnitCheck.Origin> origins = new ArrayList<>();
    private final UnitCheck units;
    private final ReaderSettings settings;
    private final EventSorter sorter = new EventSorter(EVENTS_IN_MEMORY);
    /** The time of each product's first event. */
    private final Map<String, Instant> products = new TreeMap<>();

    private final Map<String, String> firstSpellings = new HashMap<>();
    private Map<String, Instant> knownUntil = Map.of();
    private long size;

    private EventLog(ReaderSettings settings, Remarks remarks) {
        units = new UnitCheck(settings.catalogue(), origins, remarks);
        this.settings = settings;
    }

    /**
     * Reads files of any known layout to their ends, so that a file that is refused is refused before any event is
     * used. The name {@code -} is standard input.
     *
     * @param remarks hears of the rows that are left out
     * @throws InputException if a file cannot be read at all, is ambiguous, is in mixed units or is over a limit
     */
    public static EventLog read(List<Path> files, ReaderSettings settings, Remarks remarks) {
        EventLog log = new EventLog(settings, remarks);
        try {
            VendorFiles vendors = new VendorFiles(settings.catalogue(), settings.spelling(), remarks);
            for (Path path : files) {
                Parts.read(path, settings.encoding(), remarks, file -> log.read(file, vendors, remarks));
            }
            vendors.finish();
            log.checkUnits();
            settings.rates().nameUncovered(log.products, remarks);
            return log;
        } catch (RuntimeException e) {
            log.close();
            throw e;
        }
    }

    private void read(TextFile file, VendorFiles vendors, Remarks remarks) {
        try {
            readKnown(file, vendors, remarks);
        } catch (InputException e) {
            throw e.isUnknownLayout()
                    ? e.withAdvice(MappingAdvice.of(file, settings.catalogue().ownMappings()))
                    : e;
        }
    }

    private void readKnown(TextFile file, VendorFiles vendors, Remarks remarks) {
        long before = size;
        Map<UnitCheck.Origin, Integer> indices = new HashMap<>();
        String name = file.name();
        EventSink sink = (event, line, code) -> {
            int source = indices.computeIfAbsent(new UnitCheck.Origin(name, code), origin -> {
                origins.add(origin);
                return origins.size() - 1;
            });
            add(new LogEntry(event, source, line), remarks);
        };
        if (vendors.read(file, sink)) {
            return;
        }
        Table table = Table.find(file, TidyFile::recognises)
                .orElseThrow(() -> InputException.unknownLayout(
                        file.name(),
                        file.lines().next() == null
                                ? "is empty"
                                : "has no header of a known layout: CME's, ICE's, Barchart's, Databento's, Deribit's, Tardis's or "
                                        + TidyWriter.HEADER));
        TidyFile.read(
                table,
                settings.catalogue(),
                settings.spelling(),
                remarks,
                (event, line) -> sink.accept(event, line, null));
        if (size == before) {
            throw new InputException(file.name(), "has no quotes that can be read");
        }
    }

    private void add(LogEntry entry, Remarks remarks) {
        String product = entry.event().product();
        Instant first = products.get(product);
        if (first == null || entry.time().isBefore(first)) {
            products.put(product, entry.time());
        }
        if (first == null) {
            if (products.size() > Cells.MAX_PRODUCTS) {
                throw new InputException(file(entry), entry.line(), Cells.TOO_MANY_PRODUCTS);
            }
            String alike = firstSpellings.putIfAbsent(Cells.key(product), product);
            if (alike != null) {
                remarks.note(
                        file(entry),
                        Cells.show(product) + " on line " + entry.line() + " is read as another product than "
                                + Cells.show(alike));
            }
        }
        sorter.add(entry);
        units.read(entry.event(), entry.source());
        size++;
    }

    private void checkUnits() {
        for (Iterator<LogEntry> entries = EventSorter.merge(sorter.runs()); units.wantsMore() && entries.hasNext(); ) {
            LogEntry entry = entries.next();
            units.hear(entry.event(), entry.source());
        }
        units.finish();
    }

    private String file(LogEntry entry) {
        return origins.get(entry.source()).file();
    }

    /** Reads a part of a feed, whose rows must each stand alone. */
    static EventLog readRows(TextFile file, ReaderSettings settings, Remarks remarks) {
        if (VendorFiles.isReport(file)) {
            throw InputException.unknownLayout(
                    file.name(), "is a report, whose rows depend on their headings, so it cannot be followed");
        }
        EventLog log = new EventLog(settings, remarks);
        VendorFiles vendors = new VendorFiles(settings.catalogue(), settings.spelling(), remarks);
        log.read(file, vendors, remarks);
        vendors.finish();
        log.checkUnits();
        return log;
    }

    /** Returns the number of events, not counting the rates of {@link ReaderSettings#rates()}. */
    public long size() {
        return size;
    }

    /** From now on leaves out each product's events up to a time, and returns how many of each kind those are, by product. */
    public Map<String, Map<MarketEvent.Kind, Long>> startAfter(Map<String, Instant> times) {
        knownUntil = Map.copyOf(times);
        Map<String, Map<MarketEvent.Kind, Long>> counts = new TreeMap<>();
        if (products.entrySet().stream()
                .anyMatch(first -> !first.getValue().isAfter(times.getOrDefault(first.getKey(), Instant.MIN)))) {
            EventSorter.merge(sorter.runs()).forEachRemaining(entry -> {
                if (isKnown(entry.event())) {
                    counts.computeIfAbsent(entry.event().product(), unused -> new EnumMap<>(MarketEvent.Kind.class))
                            .merge(entry.event().kind(), 1L, Long::sum);
                    size--;
                }
            });
        }
        return counts;
    }

    private boolean isKnown(MarketEvent event) {
        return !event.time().isAfter(knownUntil.getOrDefault(event.product(), Instant.MIN));
    }

    /** Gives every event to a consumer. It may be called again. */
    public void forEach(Consumer<MarketEvent> consumer) {
        forEachWithPlace((event, file, line) -> consumer.accept(event));
    }

    /** Gives every event to a visitor with the row that it came from, or for a curve's rate, that it precedes. */
    public void forEachWithPlace(Visitor visitor) {
        Function<MarketEvent, List<MarketEvent>> ratesBefore = settings.rates().feed();
        for (Iterator<LogEntry> entries = EventSorter.merge(sorter.runs()); entries.hasNext(); ) {
            LogEntry entry = entries.next();
            if (isKnown(entry.event())) {
                continue;
            }
            for (MarketEvent rate : ratesBefore.apply(entry.event())) {
                visitor.visit(rate, file(entry), entry.line());
            }
            visitor.visit(units.inOneUnit(entry.event(), entry.source()), file(entry), entry.line());
        }
    }

    /**
     * Gives every product's price surfaces to a consumer in time order, exactly as the service would cut them.
     *
     * @param remarks hears of the rows that a book rejects
     * @throws InputException if a surface is over a limit
     */
    public void forEachSurface(BookSettings book, Remarks remarks, Consumer<PriceSurface> consumer) {
        forEachSurface(product -> book, remarks, consumer, share -> {});
    }

    /** Cuts each product by its own settings, and after each surface reports the share of the log that is done. */
    public void forEachSurface(
            Function<String, BookSettings> book,
            Remarks remarks,
            Consumer<PriceSurface> consumer,
            DoubleConsumer progress) {
        cutSurfaces(product -> Book.of(product, book.apply(product)), remarks, consumer, progress);
    }

    /** Does the same with the caller's books, which may go on from earlier files. Each is asked for once, and left closed. */
    public void cutSurfaces(
            Function<String, Book> book, Remarks remarks, Consumer<PriceSurface> consumer, DoubleConsumer progress) {
        long[] visited = {0};
        SurfaceCutter cutter = new SurfaceCutter(
                book, remarks, consumer.andThen(surface -> progress.accept((double) visited[0] / size)));
        forEachWithPlace((event, file, line) -> {
            cutter.visit(event, file, line);
            visited[0]++;
        });
        cutter.finish();
    }

    @Override
    public void close() {
        sorter.close();
    }

    /** Takes events with their places. */
    public interface Visitor {
        /** Takes an event read from a file's line, counted from 1. */
        void visit(MarketEvent event, String file, long line);
    }
}
