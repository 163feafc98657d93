package io.volstream.ops.history;

import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.replay.Replay;
import io.volstream.ops.replay.ReplayedProduct;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.Control;
import io.volstream.schemas.topics.QuoteFits;
import io.volstream.schemas.topics.SkippedFit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the quotes behind a published family, and what became of each, by fitting again from the savepoint before it. */
public final class PastQuotes {
    /** The quotes cannot be had. The message says why, to a user. */
    public static final class Missing extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Missing(String message) {
            super(message, null, false, false);
        }
    }

    private PastQuotes() {}

    /**
     * Returns the quotes beside the model. That takes as long as the fits since the savepoint did.
     *
     * @throws Missing if they have been deleted, do not give that family under this release, or take longer than allowed
     */
    public static QuoteFits find(Cluster cluster, Family family, Duration longest) {
        Search search = new Search(family, longest);
        List<String> remarks = new ArrayList<>();
        new Replay(Settings.defaults(), family.asOf(), family.asOf(), Set.of(family.product()), Replay.Start.RESUMED)
                .run(cluster, search, remarks::add, share -> search.checkTime());
        if (search.found == null) {
            throw new Missing("the quotes of family " + family.sequence() + " cannot be had: "
                    + remarks.stream()
                            .filter(remark -> remark.contains("deleted"))
                            .findFirst()
                            .orElse("a replay does not give that family, as when another release published it"));
        }
        return search.found;
    }

    private static final class Search implements Replay.Listener {
        private final Family wanted;
        private final Duration longest;
        private final long begun = System.nanoTime();
        private final ReplayedProduct product;
        private @Nullable QuoteFits found;

        Search(Family wanted, Duration longest) {
            this.wanted = wanted;
            this.longest = longest;
            product = new ReplayedProduct(wanted.product(), new HeapBudget(Long.MAX_VALUE, () -> 0));
        }

        void checkTime() {
            if (found == null && Duration.ofNanos(System.nanoTime() - begun).compareTo(longest) > 0) {
                throw new Missing("the fits from the last savepoint to family " + wanted.sequence() + " take over "
                        + longest.toSeconds() + " s; a shorter --savepoint-every shortens that for later families");
            }
        }

        @Override
        public void settings(String name, ProductSettings settings) {
            product.settings(settings);
        }

        @Override
        public void resumed(String name, Map<String, byte[]> calibration) {
            product.resume(calibration);
        }

        @Override
        public void control(String name, Control control) {
            product.control(control);
        }

        @Override
        public void skipped(PriceSurface surface, SkippedFit.Cause cause) {}

        @Override
        public void surface(PriceSurface surface) {
            if (found == null) {
                found = product.fit(
                                surface,
                                (update, family) -> family.filter(this::isWanted)
                                        .map(again -> QuoteFits.of(again, update.quotes())))
                        .orElse(null);
            }
        }

        /** The published family may have been thinned to fewer levels. */
        private boolean isWanted(Family again) {
            return again.sequence() == wanted.sequence() && essence(again).equals(essence(wanted));
        }

        private static String essence(Family family) {
            return FamilyJson.write(
                    family.withLevels(List.of(family.currentLevel()), 0).withMessage(""));
        }
    }
}
