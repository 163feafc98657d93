package io.volstream.model.calibration;

import io.volstream.model.family.Level;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.SpotLevel;
import io.volstream.model.kernel.stored.Decoder;
import io.volstream.model.kernel.stored.Part;
import io.volstream.model.publish.Digits;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One level of the state. Immutable. */
final class KeptLevel {
    /** Names the level's stored entries. Slots are reused, so a store holds a bounded set of keys. */
    final int slot;

    final double spot;
    final Snapshot snapshot;
    final LevelFit fit;
    private volatile @Nullable Earlier published;

    private record Earlier(boolean carried, Level level) {}

    KeptLevel(int slot, double spot, Snapshot snapshot, LevelFit fit) {
        this.slot = slot;
        this.spot = spot;
        this.snapshot = snapshot;
        this.fit = fit;
    }

    /** Returns the level with a spot and a fit, which is this object if both are its own. */
    KeptLevel with(double newSpot, LevelFit newFit) {
        return newSpot == spot && newFit.equals(fit) ? this : new KeptLevel(slot, newSpot, snapshot, newFit);
    }

    SpotLevel spotLevel() {
        return new SpotLevel(snapshot.sequence, spot, snapshot.quotes, fit);
    }

    Level publishAsEarlier(boolean carried) {
        Earlier known = published;
        if (known == null || known.carried != carried) {
            Level exact = fit.publish(spot, snapshot.quotes, false);
            known = new Earlier(carried, carried ? Digits.ofEarlier(exact) : exact);
            published = known;
        }
        return known.level;
    }

    void addParts(Map<String, Part> parts) {
        parts.put(key(slot, "quotes"), snapshot);
        fit.parts().forEach((name, part) -> parts.put(key(slot, name), part));
    }

    static KeptLevel read(int slot, double spot, Method method, Function<String, Decoder> entries) {
        return new KeptLevel(
                slot,
                spot,
                Snapshot.read(entries.apply(key(slot, "quotes"))),
                Methods.reader(method).read(name -> entries.apply(key(slot, name))));
    }

    private static String key(int slot, String name) {
        return "level/" + slot + "/" + name;
    }
}
