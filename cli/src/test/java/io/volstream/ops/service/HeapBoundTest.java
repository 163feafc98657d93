package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Markets;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.ops.cluster.Cluster;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.DeadLetter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The topology under a budget that holds three small products. */
class HeapBoundTest {
    private static final long LIMIT = 800_000;

    @TempDir
    private Path directory;

    private final AtomicLong published = new AtomicLong();

    private Rig rig() throws IOException {
        Rig rig = new Rig(directory, Cluster.LARGEST_RECORD);
        rig.heap = new HeapBudget(LIMIT, published::get);
        rig.restart();
        return rig;
    }

    @Test
    void productsThatLeaveTheHeapComeBackWithTheSameFamilies() throws IOException {
        List<MarketEvent> all = new ArrayList<>();
        try (Rig rig = rig()) {
            for (int second = 0; second < 12; second += 4) {
                for (int product = 0; product < 8; product++) {
                    List<MarketEvent> some = Markets.ticks("P" + product, second, second + 4);
                    all.addAll(some);
                    rig.send(some);
                    assertThat(rig.heap.used()).isBetween(LIMIT / 10, LIMIT);
                }
            }
            rig.pass(1200);

            assertThat(rig.letters).isEmpty();
            assertThat(rig.json()).hasSize(96).isEqualTo(Markets.byProduct(Markets.calibrate(all)));
        }
    }

    @Test
    void aProductThatCannotBeHeldIsRefusedByNameUntilTheHeapIsRaised() throws IOException {
        try (Rig rig = rig()) {
            rig.send(Markets.wide("BIG", 10, 5, 0));
            rig.send(Markets.ticks("SIM", 0, 1));
            rig.pass(1200);

            assertThat(rig.families).extracting(Family::product).containsExactly("SIM");
            assertThat(rig.letters).singleElement().satisfies(letter -> {
                assertThat(List.of(letter.product(), letter.kind())).containsExactly("BIG", DeadLetter.NO_MEMORY);
                assertThat(letter.reason()).contains("-Xmx");
            });

            rig.heap = new HeapBudget(10 * LIMIT, published::get);
            rig.restart();
            rig.send(Markets.wide("BIG", 10, 5, 1).subList(0, 1));
            rig.pass(1200);
            assertThat(rig.families)
                    .last()
                    .matches(family -> family.currentLevel().expiries().size() == 10);
        }
    }

    @Test
    void publishedFamiliesThatFillTheirShareKeepOutNewProductsAndNoOldOne() throws IOException {
        try (Rig rig = rig()) {
            rig.send(Markets.ticks("OLD", 0, 2));
            published.set(LIMIT / 2 + 1);
            rig.restart();
            rig.send(Markets.ticks("NEW", 0, 1));
            rig.pass(1200);

            assertThat(rig.families).extracting(Family::product).containsExactly("OLD", "OLD");
            assertThat(rig.letters).extracting(DeadLetter::product).containsExactly("NEW");
        }
    }
}
