package io.volstream.model.calibration;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.packed.PriceChanges;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An earlier state and the price surfaces since, which a bust goes back to and through. Immutable.
 *
 * <p>It has two stretches, each with the state that it began in. When the later is full the earlier is dropped, so a bust
 * reaches back one stretch at least, and two at most. All is held as the bytes that are stored, which pins no solver's workspace.
 */
final class RecentPast implements Part {
    /** Starts the keys of its entries. */
    static final String KEY = "recent";

    static final RecentPast NONE = new RecentPast(List.of(), null);

    /** A stretch ends at this many surfaces, which bounds the work of a bust. */
    private static final int MOST_SURFACES = 256;

    /**
     * It also ends when its prices take this many bytes, somewhat more than the state that it began in takes for WTI. There that is about
     * a hundred updates of every quote, so the state is seldom encoded.
     */
    private static final int MOST_BYTES = 256 << 10;

    /** And when it spans this long, since surfaces so far apart are each fitted nearly from nothing. */
    private static final Duration LONGEST = Duration.ofDays(5);

    /** Neither of those ends it before it has this many surfaces: a week of settlements. */
    private static final int FEWEST_SURFACES = 5;

    /** The size of an entry from which the next is begun. The last entry is stored again whenever it has grown. */
    private static final int PAGE = 16 << 10;

    /** A larger surface keeps no past, which would take tens of megabytes. The longest real curve has half as many quotes. */
    private static final int MOST_QUOTES = 25_000;

    /** Entries that were encoded already. */
    private static final class Page implements Part {
        final List<byte[]> entries;
        final long bytes;

        Page(List<byte[]> entries) {
            this(entries, entries.stream().mapToLong(entry -> entry.length).sum());
        }

        private Page(List<byte[]> entries, long bytes) {
            this.entries = entries;
            this.bytes = bytes;
        }

        Page plus(byte[] entry) {
            List<byte[]> more = new ArrayList<>(entries.size() + 1);
            more.addAll(entries);
            more.add(entry);
            return new Page(more, bytes + entry.length);
        }

        @Override
        public void write(Encoder out) {
            out.list(entries, out::bytes);
        }
    }

    /**
     * One stretch.
     *
     * @param slot names its entries: 0 and 1 in turn
     * @param since the time of its first surface
     * @param keys those of its state's entries
     * @param pages its state's entries, and then the surfaces, of which the first is whole
     */
    private record Stretch(int slot, Instant since, List<String> keys, List<Page> pages) {
        static Stretch from(int slot, Instant since, CalibrationState state) {
            Map<String, byte[]> entries = state.changesSince(CalibrationState.empty());
            return new Stretch(
                    slot, since, List.copyOf(entries.keySet()), List.of(new Page(List.copyOf(entries.values()))));
        }

        List<Page> prices() {
            return pages.subList(1, pages.size());
        }

        boolean isFullAt(Instant now) {
            long bytes = 0;
            int surfaces = 0;
            for (Page page : prices()) {
                bytes += page.bytes;
                surfaces += page.entries.size();
            }
            boolean large = bytes >= MOST_BYTES || Duration.between(since, now).compareTo(LONGEST) >= 0;
            return surfaces >= (large ? FEWEST_SURFACES : MOST_SURFACES);
        }

        Stretch plus(byte[] surface) {
            List<Page> next = new ArrayList<>(pages);
            int last = next.size() - 1;
            if (last > 0 && next.get(last).bytes < PAGE) {
                next.set(last, next.get(last).plus(surface));
            } else {
                next.add(new Page(List.of(surface)));
            }
            return new Stretch(slot, since, keys, next);
        }

        List<PriceSurface> surfaces() {
            List<PriceSurface> surfaces = new ArrayList<>();
            prices().forEach(page -> page.entries.forEach(entry -> surfaces.add(
                    PriceChanges.read(entry, surfaces.isEmpty() ? null : surfaces.get(surfaces.size() - 1)))));
            return surfaces;
        }

        /** Returns the last surface, and holds no others on the way. */
        @Nullable
        PriceSurface last() {
            PriceSurface last = null;
            for (Page page : prices()) {
                for (byte[] entry : page.entries) {
                    last = PriceChanges.read(entry, last);
                }
            }
            return last;
        }
    }

    private final List<Stretch> stretches;
    private final @Nullable PriceSurface last;

    private RecentPast(List<Stretch> stretches, @Nullable PriceSurface last) {
        this.stretches = stretches;
        this.last = last;
    }

    /** Returns the past with one more surface, given the state that the surface met. */
    RecentPast after(CalibrationState state, PriceSurface surface) {
        if (surface.chains().stream().mapToLong(chain -> chain.quotes().size()).sum() > MOST_QUOTES) {
            return NONE;
        }
        List<Stretch> next = new ArrayList<>(stretches);
        Stretch open = next.isEmpty() ? null : next.get(next.size() - 1);
        boolean begins = open == null || open.isFullAt(surface.asOf());
        if (begins) {
            next.subList(0, Math.max(next.size() - 1, 0)).clear();
            next.add(Stretch.from(open == null ? 0 : 1 - open.slot, surface.asOf(), state.toGoBackTo()));
        }
        byte[] changes = PriceChanges.write(surface, begins ? null : last);
        next.add(next.remove(next.size() - 1).plus(changes));
        return new RecentPast(next, surface);
    }

    /** Returns the earliest state, or nothing if no past is kept. */
    Optional<CalibrationState> findStart() {
        return stretches.stream()
                .findFirst()
                .map(first -> CalibrationState.restore(IntStream.range(0, first.keys.size())
                        .boxed()
                        .collect(Collectors.toMap(first.keys::get, first.pages.get(0).entries::get))));
    }

    /** Returns the futures and options of each surface since. */
    List<PriceSurface> surfaces() {
        return stretches.stream()
                .flatMap(stretch -> stretch.surfaces().stream())
                .toList();
    }

    void addParts(Map<String, Part> parts) {
        if (!stretches.isEmpty()) {
            parts.put(KEY, this);
        }
        stretches.forEach(stretch -> IntStream.range(0, stretch.pages.size())
                .forEach(page -> parts.put(key(stretch.slot, page), stretch.pages.get(page))));
    }

    private static String key(int slot, int page) {
        return KEY + "/" + slot + "/" + page;
    }

    @Override
    public void write(Encoder out) {
        out.list(
                stretches,
                stretch -> out.small(stretch.slot)
                        .instant(stretch.since)
                        .list(stretch.keys, out::text)
                        .integer(stretch.pages.size()));
    }

    /** Reads what {@link #write} wrote, and the pages by their keys. */
    static RecentPast read(Decoder in, Function<String, Decoder> entries) {
        List<Stretch> stretches = in.list(() -> {
            int slot = in.small();
            return new Stretch(
                    slot,
                    in.instant(),
                    in.list(in::text),
                    IntStream.range(0, in.integer())
                            .mapToObj(page -> entries.apply(key(slot, page)))
                            .map(page -> new Page(page.list(page::bytes)))
                            .toList());
        });
        return new RecentPast(stretches, stretches.get(stretches.size() - 1).last());
    }
}
