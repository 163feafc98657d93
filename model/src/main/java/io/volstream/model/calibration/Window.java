package io.volstream.model.calibration;

import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The levels that stay when a new snapshot arrives, and its place among them.
 *
 * @param others the levels that stay, sorted by spot
 * @param place the index that the new snapshot's level takes
 * @param replaced the level at the same spot, whose quotes give way
 */
record Window(List<KeptLevel> others, int place, @Nullable KeptLevel replaced) {
    private record Bin(double sign, long index) {
        static Bin of(double spot, double step) {
            return new Bin(Math.signum(spot + 0.0), Math.round(Math.log(Math.abs(spot)) / Math.log1p(step)));
        }
    }

    /**
     * Chooses the levels.
     *
     * <p>Each is indexed by what today's front future cost at its time, so a roll does not pass for a move of the spot.
     * A level that never saw that future leaves, as does the older of two that come to share a spot.
     */
    static Window of(List<KeptLevel> levels, Snapshot snapshot, CalibrationSettings settings) {
        Map.Entry<String, Double> front = snapshot.front();
        Bin own = Bin.of(front.getValue(), settings.levelStep());
        List<KeptLevel> newestFirst = new ArrayList<>(levels);
        newestFirst.sort(Comparator.comparingLong(level -> -level.snapshot.sequence));
        Set<Bin> taken = new HashSet<>();
        List<KeptLevel> others = new ArrayList<>();
        KeptLevel replaced = null;
        for (KeptLevel level : newestFirst) {
            Double spot = level.snapshot.futures.get(front.getKey());
            if (spot == null || !holds(level, snapshot.quotes.asOf(), settings)) {
                continue;
            }
            Bin bin = Bin.of(spot, settings.levelStep());
            if (!taken.add(bin)) {
                continue;
            }
            if (bin.equals(own)) {
                replaced = level;
            } else if (others.size() + 1 < settings.maxLevels()) {
                others.add(level.with(spot, level.fit));
            }
        }
        others.sort(Comparator.comparingDouble(level -> level.spot));
        return new Window(
                others,
                (int) others.stream()
                        .filter(level -> level.spot < front.getValue())
                        .count(),
                replaced);
    }

    /** Returns whether a level is recent enough to stay. */
    static boolean holds(KeptLevel level, Instant now, CalibrationSettings settings) {
        return Duration.between(level.snapshot.quotes.asOf(), now).abs().compareTo(settings.window()) <= 0;
    }

    /** Returns the levels with the new one's fit, and the others retired. */
    List<KeptLevel> fitted(Snapshot snapshot, LevelFit fit) {
        List<LevelFit> fits = new ArrayList<>(
                others.stream().map(level -> level.fit.retired()).toList());
        fits.add(place, fit);
        return fitted(snapshot, fits);
    }

    /** Returns the family that is to be fitted. */
    List<SpotLevel> with(Snapshot snapshot) {
        List<SpotLevel> levels = new ArrayList<>();
        others.forEach(level -> levels.add(level.spotLevel()));
        levels.add(place, snapshot.level(replaced == null ? null : replaced.fit));
        return levels;
    }

    /** Returns the levels with their new fits. */
    List<KeptLevel> fitted(Snapshot snapshot, List<LevelFit> fits) {
        List<KeptLevel> levels = new ArrayList<>();
        BitSet slots = new BitSet();
        for (KeptLevel level : others) {
            levels.add(level.with(level.spot, fits.get(levels.size() + (levels.size() < place ? 0 : 1))));
            slots.set(level.slot);
        }
        int slot = replaced == null ? slots.nextClearBit(0) : replaced.slot;
        levels.add(place, new KeptLevel(slot, snapshot.front().getValue(), snapshot, fits.get(place)));
        return List.copyOf(levels);
    }
}
