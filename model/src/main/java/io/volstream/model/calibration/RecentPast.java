package io.volstream.model.calibration;

import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.PriceSurface;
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

    /** It also ends when its prices take the room of this many whole surfaces, which is about twice that of its state. */
    private static final int MOST_WHOLE_SURFACES = 5;

    /** Unless they take less than this, which is also the size of an entry from which the next is begun. */
    private static final int PAGE = 64 << 10;

    /** A larger surface keeps no past, which would take tens of megabytes. The longest real curve has half as many quotes. */
    private static final int MOST_QUOTES = 25_000;

    /** Entries that were encoded already. */
    private static final class Page implements Part {
        final List<byte[]> entries;
        final long bytes;

        Page(List<byte[]> entries) {
            this.entries = entries;
            bytes = entries.stream().mapToLong(entry -> entry.length).sum();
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
     * @param keys those of its state's entries
     * @param pages its state's entries, and then the surfaces, of which the first is whole
     */
    private record Stretch(int slot, List<String> keys, List<Page> pages) {
        static Stretch from(int slot, CalibrationState state) {
            Map<String, byte[]> entries = state.changesSince(CalibrationState.empty());
            return new Stretch(slot, List.copyOf(entries.keySet()), List.of(new Page(List.copyOf(entries.values()))));
        }

        List<Page> prices() {
            return pages.subList(1, pages.size());
        }

        boolean isFull() {
            long bytes = prices().stream().mapToLong(page -> page.bytes).sum();
            return prices().stream().mapToInt(page -> page.entries.size()).sum() >= MOST_SURFACES
                    || bytes
                            >= Math.max(
                                    PAGE,
                                    (long) MOST_WHOLE_SURFACES
                                            * pages.get(1).entries.get(0).length);
        }

        Stretch plus(byte[] surface) {
            List<Page> next = new ArrayList<>(pages);
            boolean open = next.size() > 1 && next.get(next.size() - 1).bytes < PAGE;
            List<byte[]> entries = new ArrayList<>(open ? next.remove(next.size() - 1).entries : List.of());
            entries.add(surface);
            next.add(new Page(entries));
            return new Stretch(slot, keys, next);
        }

        List<PriceSurface> surfaces() {
            List<PriceSurface> surfaces = new ArrayList<>();
            prices().forEach(page -> page.entries.forEach(entry -> surfaces.add(PriceChanges.read(
                    surfaces.isEmpty() ? null : surfaces.get(surfaces.size() - 1), Decoder.of(KEY, entry)))));
            return surfaces;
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
        boolean begins = open == null || open.isFull();
        if (begins) {
            next.subList(0, Math.max(next.size() - 1, 0)).clear();
            next.add(Stretch.from(open == null ? 0 : 1 - open.slot, state.toGoBackTo()));
        }
        byte[] changes = Encoder.encode(out -> PriceChanges.write(surface, begins ? null : last, out));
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
                stretch -> out.small(stretch.slot).list(stretch.keys, out::text).integer(stretch.pages.size()));
    }

    /** Reads what {@link #write} wrote, and the pages by their keys. */
    static RecentPast read(Decoder in, Function<String, Decoder> entries) {
        List<Stretch> stretches = in.list(() -> {
            int slot = in.small();
            return new Stretch(
                    slot,
                    in.list(in::text),
                    IntStream.range(0, in.integer())
                            .mapToObj(page -> entries.apply(key(slot, page)))
                            .map(page -> new Page(page.list(page::bytes)))
                            .toList());
        });
        List<PriceSurface> latest = stretches.get(stretches.size() - 1).surfaces();
        return new RecentPast(stretches, latest.get(latest.size() - 1));
    }
}
