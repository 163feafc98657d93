package io.volstream.model.calibration;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.family.Status;
import io.volstream.model.filter.FilterState;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Encoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.publish.CurrentLevel;
import io.volstream.model.publish.ExpiryVerdict;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A product's fitted levels, and what it takes to publish them again.
 *
 * @param settings those that they were fitted under, as text
 * @param method the method among those
 * @param sequence that of the last family, or 0
 * @param all the levels, sorted by spot
 * @param doubted the futures' ticks that await a second one
 * @param carried whether the latest was fitted to a carried surface
 * @param verdicts those on the latest one's expiries; none in a state from before version 4
 */
record Levels(
        String settings,
        Method method,
        long sequence,
        List<KeptLevel> all,
        Map<String, FuturePrice> doubted,
        boolean carried,
        List<ExpiryVerdict> verdicts)
        implements Part {

    static final Levels NONE = new Levels("", Method.TUNED, 0, List.of(), Map.of(), false, List.of());

    /** Returns the level of the last good quotes. */
    @Nullable
    KeptLevel latest() {
        KeptLevel latest = null;
        for (KeptLevel level : all) {
            latest = latest == null || level.snapshot.sequence > latest.snapshot.sequence ? level : latest;
        }
        return latest;
    }

    boolean hasVerdicts() {
        return !verdicts.isEmpty();
    }

    /** Returns no levels, with the same sequence. */
    Levels emptied() {
        return new Levels(settings, method, sequence, List.of(), doubted, false, List.of());
    }

    private Levels with(long next, List<KeptLevel> levels) {
        return new Levels(settings, method, next, levels, doubted, carried, verdicts);
    }

    /** Returns the latest level alone, which is all that the next fit starts from. */
    Levels latestAlone() {
        return with(sequence, Stream.ofNullable(latest()).toList());
    }

    /** Returns these with the levels of a later state that are older than all of them. */
    Levels plusEarlierOf(Levels later) {
        long first =
                all.stream().mapToLong(level -> level.snapshot.sequence).min().orElse(0);
        return with(
                sequence,
                Stream.concat(
                                all.stream(),
                                later.all.stream()
                                        .filter(level ->
                                                level.snapshot.sequence < first && later.settings.equals(settings)))
                        .sorted(Comparator.comparingDouble(level -> level.spot))
                        .toList());
    }

    /** Returns these with no doubt of a future that is busted. */
    Levels trusting(List<Decision> busts) {
        Map<String, FuturePrice> rest = new TreeMap<>(doubted);
        busts.stream().filter(bust -> bust.expiry() == null).forEach(bust -> rest.remove(bust.contract()));
        return new Levels(settings, method, sequence, all, rest, carried, verdicts);
    }

    /** Returns these in the place of others, whose sequence goes on, without the earlier levels up to some sequence. */
    Levels resumed(Levels replaced, long spoilt) {
        List<KeptLevel> sound = all.stream()
                .filter(level -> level.snapshot.sequence > spoilt || level.equals(latest()))
                .toList();
        return (sequence == 0
                        ? new Levels(replaced.settings, replaced.method, 0, all, doubted, carried, verdicts)
                        : this)
                .with(Math.max(sequence, replaced.sequence), sound);
    }

    /** Returns no levels after a family that was not made from any. */
    Levels passed(String nowSettings, Method nowMethod) {
        return new Levels(nowSettings, nowMethod, sequence + 1, List.of(), doubted, false, List.of());
    }

    /** Returns the levels after an update that could not be fitted. */
    Levels failed(Map<String, FuturePrice> nowDoubted) {
        List<ExpiryVerdict> stale = verdicts.stream()
                .map(verdict -> new ExpiryVerdict(verdict.quality().withStatus(Status.FAILED), verdict.misfit()))
                .toList();
        return new Levels(settings, method, sequence + 1, all, nowDoubted, carried, stale);
    }

    /** Returns the family of at least one level, given the filter's state after the latest and its response to the spot. */
    Family publish(PriceSurface surface, FilterState state, SpotResponse response) {
        KeptLevel latest = Objects.requireNonNull(latest());
        Level current = CurrentLevel.of(
                        latest.fit.publish(latest.spot, latest.snapshot.quotes, true),
                        latest.fit.prices(latest.snapshot.quotes),
                        verdicts,
                        state,
                        carried)
                .withResponse(carried ? response : null);
        List<Level> published = all.stream()
                .map(level -> level.equals(latest) ? current : level.publishAsEarlier(carried))
                .toList();
        return Family.of(surface.product(), sequence, surface.asOf(), all.indexOf(latest), published);
    }

    @Override
    public void write(Encoder out) {
        out.text(settings).text(method.name()).count(sequence);
        out.list(all, level -> out.integer(level.slot).number(level.spot));
        out.list(List.copyOf(doubted.values()), tick -> {
            out.text(tick.contract()).number(tick.price()).small(tick.time() == null ? 0 : 1);
            Optional.ofNullable(tick.time()).ifPresent(out::instant);
        });
        out.small(carried ? 1 : 0).list(verdicts, verdict -> verdict.write(out));
    }

    /** Reads what {@link #write} wrote, and the levels' own entries by their keys. */
    static Levels read(Decoder in, Function<String, Decoder> entries) {
        String settings = in.text();
        Method method = Method.valueOf(in.text());
        long sequence = in.count();
        List<KeptLevel> all = in.list(() -> KeptLevel.read(in.integer(), in.number(), method, entries));
        Map<String, FuturePrice> doubted = new TreeMap<>();
        in.list(() -> FuturePrice.of(in.text(), in.number())
                        .withTime(in.version() > 3 && in.small() == 1 ? in.instant() : null))
                .forEach(tick -> doubted.put(tick.contract(), tick));
        boolean carried = in.version() > 1 && in.small() == 1;
        return new Levels(
                settings,
                method,
                sequence,
                all,
                doubted,
                carried,
                in.version() > 3 ? in.list(() -> ExpiryVerdict.read(in)) : List.of());
    }
}
