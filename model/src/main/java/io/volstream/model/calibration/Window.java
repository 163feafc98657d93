package io.volstream.model.calibration;

import io.volstream.model.fit.FamilyFit;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The levels that stay when a new snapshot arrives, and its place among them.
 *
 * @param snapshot the new snapshot
 * @param others the levels that stay, sorted by spot
 * @param place the index that the new snapshot's level takes
 * @param replaced the level at the same spot, whose quotes give way
 * @param latest the previous update's level, which may since have left
 */
record Window(
        Snapshot snapshot,
        List<KeptLevel> others,
        int place,
        @Nullable KeptLevel replaced,
        @Nullable KeptLevel latest) {
    /** Returns the number of a spot's bin, whose last two bits are its sign. */
    private static long bin(double spot, double logWidth) {
        return 4 * Math.round(Math.log(Math.abs(spot)) / logWidth) + (long) Math.signum(spot);
    }

    /**
     * Chooses the levels.
     *
     * <p>Each is indexed by what today's front future cost at its time, so a roll does not pass for a move of the spot.
     * A level that never saw that future leaves, as does the older of two that come to share a spot.
     */
    static Window of(Levels levels, Snapshot snapshot, CalibrationSettings settings) {
        Map.Entry<String, Double> front = snapshot.front();
        double logWidth = Math.log1p(settings.levelStep());
        long own = bin(front.getValue(), logWidth);
        List<KeptLevel> newestFirst = new ArrayList<>(levels.all());
        newestFirst.sort((a, b) -> Long.compare(b.snapshot.sequence, a.snapshot.sequence));
        Set<Long> taken = new HashSet<>();
        List<KeptLevel> others = new ArrayList<>();
        KeptLevel replaced = null;
        for (KeptLevel level : newestFirst) {
            Double spot = level.snapshot.futures.get(front.getKey());
            if (spot == null || !holds(level, snapshot.quotes.asOf(), settings)) {
                continue;
            }
            long bin = bin(spot, logWidth);
            if (!taken.add(bin)) {
                continue;
            }
            if (bin == own) {
                replaced = level;
            } else if (others.size() + 1 < settings.maxLevels()) {
                others.add(level.with(spot, level.fit));
            }
        }
        others.sort((a, b) -> Double.compare(a.spot, b.spot));
        return new Window(
                snapshot,
                others,
                (int) others.stream()
                        .filter(level -> level.spot < front.getValue())
                        .count(),
                replaced,
                levels.latest());
    }

    /** Returns whether a level is recent enough to stay. */
    private static boolean holds(KeptLevel level, Instant now, CalibrationSettings settings) {
        return Duration.between(level.snapshot.quotes.asOf(), now).abs().compareTo(settings.window()) <= 0;
    }

    /** Fits the new level, and the others too if the method ties them to it. */
    FamilyFit fit(FamilyMethod method) {
        SpotLevel previous = latest == null ? null : latest.spotLevel();
        if (!method.tiesLevels()) {
            return method.update(List.of(snapshot.level(null)), 0, previous);
        }
        List<SpotLevel> levels =
                new ArrayList<>(others.stream().map(KeptLevel::spotLevel).toList());
        levels.add(place, snapshot.level(replaced == null ? null : replaced.fit));
        return method.update(levels, place, previous);
    }

    /** Returns the levels after that fit. Those that will never be fitted again keep only what is published. */
    List<KeptLevel> fitted(FamilyMethod method, FamilyFit fit) {
        if (method.tiesLevels()) {
            return fitted(snapshot, fit.fits());
        }
        List<LevelFit> fits = new ArrayList<>(
                others.stream().map(level -> level.fit.retired()).toList());
        fits.add(place, fit.fits().get(0));
        return fitted(snapshot.withoutPrices(), fits);
    }

    private List<KeptLevel> fitted(Snapshot kept, List<LevelFit> fits) {
        List<KeptLevel> levels = new ArrayList<>();
        BitSet slots = new BitSet();
        for (KeptLevel level : others) {
            levels.add(level.with(level.spot, fits.get(levels.size() + (levels.size() < place ? 0 : 1))));
            slots.set(level.slot);
        }
        int slot = replaced == null ? slots.nextClearBit(0) : replaced.slot;
        levels.add(place, new KeptLevel(slot, snapshot.front().getValue(), kept, fits.get(place)));
        return List.copyOf(levels);
    }
}
