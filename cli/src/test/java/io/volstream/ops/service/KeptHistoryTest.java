package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Markets;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.schemas.topics.HistoryEntry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the stream writes closing families and savepoints. */
class KeptHistoryTest {
    private static final int DAY = 86_400;

    @TempDir
    private Path directory;

    private static void tick(Rig rig, String product, int second) {
        rig.sendChain(Markets.tick(product, Markets.START, second));
        rig.send(List.of(new Heartbeat(product, Markets.START.plusSeconds(second))));
    }

    private static List<HistoryEntry.Saved> savepoints(Rig rig) {
        return rig.history.stream()
                .filter(HistoryEntry.Saved.class::isInstance)
                .map(HistoryEntry.Saved.class::cast)
                .toList();
    }

    /** WTI settles at 19:30 UTC in these days, the first of which is a Friday. */
    @Test
    void theFamilyAtEachSettlementIsKeptWhereverARestartFalls() throws IOException {
        int settlement = 4 * 3600 + 1800;
        int[] seconds = {0, 1, settlement, settlement + 1, 3 * DAY, 3 * DAY + 1, 3 * DAY + settlement + 1, 5 * DAY};
        try (Rig rig = new Rig(directory, 1 << 20)) {
            for (int second : seconds) {
                // The first restart finds the closing family in the journal, and the second one in the store.
                if (second == settlement + 1 || second == 5 * DAY) {
                    rig.restart();
                }
                tick(rig, "CL", second);
            }

            assertThat(rig.closes).containsExactly(rig.families.get(2), rig.families.get(5), rig.families.get(6));
        }
    }

    @Test
    void misdatedEventsCostOneSavepointADayAndTheSpansHoldEverySurface() throws IOException {
        try (Rig rig = new Rig(directory, 1 << 20)) {
            for (int second : new int[] {0, 1, 2, 3, DAY, DAY + 1, 2 * DAY}) {
                rig.send(Markets.tick("SIM", Markets.START, second));
                if (second < DAY) {
                    rig.send(Markets.tick("SIM", Markets.START, (9 + second) * DAY)
                            .subList(0, 1));
                }
            }

            List<HistoryEntry.Saved> saved = savepoints(rig);
            assertThat(rig.letters).hasSize(4);
            assertThat(saved).hasSize(4);
            assertThat(rig.families)
                    .hasSize(6)
                    .allMatch(family -> saved.stream()
                            .flatMap(one -> Stream.of(one.before(), one.after()))
                            .anyMatch(span -> span.overlaps(family.asOf(), family.asOf())));
        }
    }
}
