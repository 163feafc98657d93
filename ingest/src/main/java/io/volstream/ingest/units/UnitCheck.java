package io.volstream.ingest.units;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Remarks;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Asks whether the strikes and premiums of each product in each file are in the unit of its futures, from whichever file
 * those come. It hears the events twice: as they are read, and then in time order. Not thread-safe.
 */
public final class UnitCheck {
    /** Of each product in each file, the first so many options are the evidence. That is several whole chains. */
    private static final int SAMPLED = 2_000;

    /** Bounds on memory, of some tens of megabytes each. Past them there is less evidence, and so no rescaling. */
    private static final int MOST_HELD = 300_000;

    private static final int MOST_FUTURES = 100_000;

    /**
     * A file, or the part of one whose strikes are printed in one code.
     *
     * @param file the file's name
     * @param code the code, or null for strikes that are stated outright
     */
    public record Origin(String file, @Nullable StrikeCode code) {}

    private record Key(int origin, String product) {}

    private record Contract(String product, String name) {}

    private record Waiting(Key key, OptionTick option) {}

    /** One product's options from one origin. */
    private static final class Group {
        long unheard;

        @Nullable
        UnitEvidence evidence;
    }

    private final Catalogue catalogue;
    private final List<Origin> origins;
    private final Remarks remarks;
    private final Map<Key, Group> undecided = new HashMap<>();
    private final Map<Key, Rescaling> rescalings = new HashMap<>();

    /** Each future's latest price, and until it has one, the first that was read. */
    private final Map<Contract, Double> futures = new HashMap<>();

    /** The options of the present time, whose futures may yet follow them. */
    private final List<Waiting> waiting = new ArrayList<>();

    private Instant now = Instant.MIN;
    private int held;

    /** Takes the list of origins, which grows as files are read. */
    public UnitCheck(Catalogue catalogue, List<Origin> origins, Remarks remarks) {
        this.catalogue = catalogue;
        this.origins = origins;
        this.remarks = remarks;
    }

    /** Hears of an event as it is read, with the index of its origin. */
    public void read(MarketEvent event, int origin) {
        if (event instanceof FutureTick future && futures.size() < MOST_FUTURES) {
            futures.putIfAbsent(new Contract(future.product(), future.contract()), future.price());
        } else if (isEvidence(event)) {
            undecided.computeIfAbsent(new Key(origin, event.product()), key -> new Group()).unheard++;
        }
    }

    /** Returns whether more events must be heard in time order, before {@link #finish()}. */
    public boolean wantsMore() {
        return !undecided.isEmpty();
    }

    /** Hears of an event in time order, once all have been read. */
    public void hear(MarketEvent event, int origin) {
        if (event.time().isAfter(now) || waiting.size() > MOST_HELD) {
            finish();
            now = event.time();
        }
        if (event instanceof FutureTick future) {
            futures.replace(new Contract(future.product(), future.contract()), future.price());
        } else if (event instanceof OptionTick option && isEvidence(option)) {
            waiting.add(new Waiting(new Key(origin, option.product()), option));
        }
    }

    /**
     * Judges what has been heard whole, and tells of each rescaling.
     *
     * @throws InputException if a file is plainly not in one unit, and no power of ten is shown to mend that
     */
    public void finish() {
        waiting.forEach(next -> weigh(next.key(), next.option()));
        waiting.clear();
    }

    private void weigh(Key key, OptionTick option) {
        Group group = undecided.get(key);
        if (group == null) {
            return;
        }
        UnitEvidence evidence = group.evidence == null ? new UnitEvidence() : group.evidence;
        group.evidence = evidence;
        if (held < MOST_HELD) {
            held++;
            evidence.add(
                    option,
                    Double.isNaN(option.quote().future())
                            ? futures.getOrDefault(new Contract(option.product(), option.contract()), Double.NaN)
                            : option.quote().future());
        }
        if (--group.unheard == 0 || evidence.size() == SAMPLED) {
            undecided.remove(key);
            held -= evidence.size();
            judge(key, evidence);
        }
    }

    private void judge(Key key, UnitEvidence evidence) {
        Origin origin = origins.get(key.origin());
        UnitVerdict verdict;
        try {
            verdict = origin.code() == null
                    ? UnitVerdict.ofStated(
                            key.product(), catalogue.findProduct(key.product()).orElse(null), evidence)
                    : UnitVerdict.ofCoded(origin.code(), evidence);
        } catch (IllegalArgumentException e) {
            throw new InputException(origin.file(), String.valueOf(e.getMessage()));
        }
        if (!verdict.note().isEmpty()) {
            remarks.note(origin.file(), verdict.note());
        }
        if (!verdict.rescaling().equals(Rescaling.NONE)) {
            rescalings.put(key, verdict.rescaling());
        }
    }

    /** Returns an event in the unit of its product's futures. */
    public MarketEvent inOneUnit(MarketEvent event, int origin) {
        Rescaling rescaling = rescalings.isEmpty() ? null : rescalings.get(new Key(origin, event.product()));
        return rescaling == null || event instanceof FutureTick ? event : catalogue.complete(rescaling.apply(event));
    }

    /** A volatility at a delta has no unit, a spread's strike is not near a future, and a person's decision may be far from the market. */
    private static boolean isEvidence(MarketEvent event) {
        return event instanceof OptionTick option
                && Double.isFinite(option.quote().strike());
    }
}
