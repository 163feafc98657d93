package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SimulatedQuotes;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class StoredStateTest {
    private static final Calibrator CALIBRATOR =
            Calibrator.of(CalibrationSettings.defaults().withMaxLevels(4));
    private static final PriceSurface EXACT = SimulatedQuotes.exact(SimulatedQuotes::skewed, 80, 0.1, 0.3);

    /** Wanders over more levels than fit, with one surface far noisier than the rest and one that fails. */
    private static PriceSurface tick(int i) {
        Random random = new Random(i);
        double noise = i == 17 ? 0.03 : 0;
        PriceSurface moved = SimulatedQuotes.moved(EXACT, 40L * i, 1 + 0.02 * Math.sin(i / 2.0));
        return i == 23
                ? SimulatedQuotes.repriced(moved, price -> Double.NaN)
                : SimulatedQuotes.settled(
                        SimulatedQuotes.repriced(moved, price -> price * (1 + noise * random.nextGaussian())));
    }

    private static Map<String, byte[]> entries() {
        return new HashMap<>(
                CALIBRATOR.update(CalibrationState.empty(), tick(0)).state().changesSince(CalibrationState.empty()));
    }

    @Test
    void aRestartBeforeEveryUpdateChangesNoBit() {
        Map<String, byte[]> store = new HashMap<>();
        CalibrationState live = CalibrationState.empty();
        for (int i = 0; i < 50; i++) {
            Update update = CALIBRATOR.update(live, tick(i));
            assertThat(CALIBRATOR
                            .update(CalibrationState.restore(store), tick(i))
                            .findFamily())
                    .isEqualTo(update.findFamily());
            store.putAll(update.state().changesSince(live));
            store.keySet().retainAll(update.state().keys());
            live = update.state();
        }
        assertThat(store.keySet())
                .filteredOn(key -> !CalibrationState.isOfThePast(key))
                .hasSize(4 + 3 * 4);
    }

    @Test
    void anUpdateWritesTheQuotesOfOneLevelOnly() {
        CalibrationState before = Runs.last(CALIBRATOR.settings(), List.of(tick(0), tick(1), tick(2)))
                .state();
        assertThat(CALIBRATOR
                        .update(before, tick(3))
                        .state()
                        .changesSince(before)
                        .keySet())
                .filteredOn(key -> key.endsWith("/quotes"))
                .hasSize(1);
        assertThat(before.changesSince(before)).isEmpty();
    }

    @Test
    void aDamagedOrMissingEntryIsNamed() {
        Map<String, byte[]> entries = entries();
        entries.get("level/0/fit")[40] ^= 1;
        assertThatThrownBy(() -> CalibrationState.restore(entries))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("the stored entry level/0/fit is damaged");
        entries.remove("level/0/quotes");
        assertThatThrownBy(() -> CalibrationState.restore(entries))
                .hasMessage("the stored entry level/0/quotes is missing");
    }

    @Test
    void aNewerFormatIsRefused() {
        Map<String, byte[]> entries = entries();
        ByteBuffer head = ByteBuffer.wrap(entries.get("head")).putInt(0, 99);
        CRC32C sum = new CRC32C();
        sum.update(head.array(), 0, head.limit() - 4);
        head.putInt(head.limit() - 4, (int) sum.getValue());
        assertThatThrownBy(() -> CalibrationState.restore(entries))
                .hasMessageContaining("format version 99, which needs a newer release");
    }

    @Test
    void onlyTheCurrentLevelStoresAJacobian() {
        Map<String, byte[]> entries = Runs.last(CALIBRATOR.settings(), List.of(tick(0), tick(1), tick(2)))
                .state()
                .changesSince(CalibrationState.empty());
        List<Integer> sizes = entries.entrySet().stream()
                .filter(entry -> entry.getKey().endsWith("/basis"))
                .map(entry -> entry.getValue().length)
                .sorted()
                .toList();

        assertThat(sizes).hasSize(3);
        assertThat(sizes.get(1)).isLessThan(sizes.get(2) * 2 / 3);
    }

    /** Each second the strikes slide and one price in ten is off, so that rows are replaced and the Jacobian is renewed. */
    @Test
    void aRestartWhileTrackingChangesNoBit() {
        Random random = new Random(1);
        CalibrationState live = CalibrationState.empty();
        int reweighed = 0;
        for (int i = 0; i < 70; i++) {
            PriceSurface surface = SimulatedQuotes.settled(SimulatedQuotes.repriced(
                    SimulatedQuotes.moved(EXACT, i, 1 + 0.03 * Math.sin(i / 5.0)),
                    price -> price + (random.nextInt(10) == 0 ? 0.02 : 0)));
            CalibrationState restored = CalibrationState.restore(live.changesSince(CalibrationState.empty()));
            Update update = CALIBRATOR.update(live, surface);

            assertThat(CALIBRATOR.update(restored, surface).findFamily()).isEqualTo(update.findFamily());
            reweighed += update.findFamily().orElseThrow().fit().iterations() == 2 ? 1 : 0;
            live = update.state();
        }
        assertThat(reweighed).isGreaterThan(5);
    }
}
