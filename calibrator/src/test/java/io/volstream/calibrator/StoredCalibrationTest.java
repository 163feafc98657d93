package io.volstream.calibrator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.Family;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import io.volstream.schemas.store.Entries;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class StoredCalibrationTest {
    private static final Instant START = Instant.parse("2024-03-01T19:30:00Z");
    private static final Instant EXPIRY = START.plus(Duration.ofDays(200));
    private static final Calibrator CALIBRATOR = Calibrator.of(CalibrationSettings.defaults());

    private final Map<Bytes, byte[]> store = new HashMap<>();
    private final Entries entries =
            new Entries("SIM", store::get, (key, value) -> store.compute(key, (unused, old) -> value));

    private static PriceSurface surface(Duration after, double future) {
        Instant time = START.plus(after);
        double stdev = 0.3 * Math.sqrt(YearFraction.between(time, EXPIRY));
        List<OptionQuote> quotes = new ArrayList<>();
        for (double strike = 60; strike <= 100; strike += 4) {
            OptionType type = strike < future ? OptionType.PUT : OptionType.CALL;
            double price = PlainBlack.price(type, future, strike, stdev);
            quotes.add(OptionQuote.ofBidAsk(type, ExerciseStyle.EUROPEAN, strike, price - 0.01, price + 0.01));
        }
        return PriceSurface.of("SIM", time, List.of(new OptionChain("M1", EXPIRY, future, 0, quotes)));
    }

    /** Loads the state afresh, as after a restart, and fits a surface. */
    private Family fit(Duration after, double future) {
        return fit(open("17"), "17", surface(after, future));
    }

    /** The text of the settings is the most levels. */
    private static Calibrator calibrator(String settings) {
        return Calibrator.of(CalibrationSettings.defaults().withMaxLevels(Integer.parseInt(settings)));
    }

    private StoredCalibration open(String settings) {
        return new StoredCalibration("SIM", new Fitting(settings, StoredCalibrationTest::calibrator), entries);
    }

    private static Family fit(StoredCalibration stored, String settings, PriceSurface surface) {
        return stored.commit(surface, calibrator(settings).update(stored.state(), surface))
                .orElseThrow();
    }

    @Test
    void restartsAnywhereInTheJournalChangeNoFamilyThoughTheSettingsChange() {
        Random random = new Random(1);
        CalibrationState state = CalibrationState.empty();
        String settings = "17";
        StoredCalibration stored = open(settings);
        for (int i = 0; i < 200; i++) {
            if (random.nextInt(25) == 0) {
                settings = random.nextBoolean() ? "17" : "5";
                stored = open(settings);
                assertThat(stored.state().changesSince(CalibrationState.empty()))
                        .usingRecursiveComparison()
                        .isEqualTo(state.changesSince(CalibrationState.empty()));
            }
            PriceSurface surface = surface(Duration.ofHours(i), 80 + 2 * Math.sin(i));
            Update update = calibrator(settings).update(state, surface);
            state = update.state();

            assertThat(fit(stored, settings, surface))
                    .isEqualTo(update.findFamily().orElseThrow());
        }
        assertThat(store).hasSizeLessThan(3 * 17 + 64 + 6);
    }

    @Test
    void aJournalWhoseSettingsCannotBeReadIsFittedUnderThePresentOnesAndNamed() {
        StoredCalibration stored = open("17");
        for (int i = 0; i < 5; i++) {
            fit(stored, "17", surface(Duration.ofSeconds(i), 80 + i));
        }
        Family whole = CALIBRATOR
                .update(stored.state(), surface(Duration.ofSeconds(5), 85))
                .findFamily()
                .orElseThrow();
        entries.put("settings", new byte[] {'?'});

        Family family = fit(Duration.ofSeconds(5), 85);

        assertThat(family.sequence()).isEqualTo(6);
        assertThat(family.levels()).hasSize(6).isEqualTo(whole.levels());
        assertThat(family.message()).contains("the last 4 updates were fitted again", "cannot be read");
    }

    @Test
    void aJournalWhoseStateIsLostIsNamed() {
        StoredCalibration stored = open("17");
        for (int i = 0; i < 5; i++) {
            fit(stored, "17", surface(Duration.ofSeconds(i), 80));
        }
        stored.state().keys().forEach(key -> entries.delete("state/" + key));

        Family family = fit(Duration.ofSeconds(5), 80);

        assertThat(family.sequence()).isEqualTo(6);
        assertThat(family.message()).contains("the earlier levels have left", "the last 4 updates");
    }

    @Test
    void aRestartBeforeEachSurfaceChangesNoFamily() {
        CalibrationState state = CalibrationState.empty();
        for (int i = 0; i < 12; i++) {
            double future = 80 + 2 * Math.sin(i);
            Update update = CALIBRATOR.update(state, surface(Duration.ofSeconds(i), future));
            state = update.state();

            assertThat(fit(Duration.ofSeconds(i), future))
                    .isEqualTo(update.findFamily().orElseThrow());
        }
    }

    @Test
    void levelsThatLeaveTheWindowLeaveTheStore() {
        fit(Duration.ZERO, 80);
        int oneLevel = store.size();
        fit(Duration.ofSeconds(1), 81);
        fit(Duration.ofSeconds(2), 82);
        assertThat(store).hasSizeGreaterThan(oneLevel);

        assertThat(fit(Duration.ofDays(8), 79).levels()).hasSize(1);
        assertThat(store).hasSize(oneLevel);
    }

    /** The sample says that 41 families were published, and names one entry, which the store has lost. */
    @Test
    void theSequenceGoesOnFromAnIndexOfVersion1WhateverBecameOfTheLevels() {
        entries.put(
                "index",
                HexFormat.of()
                        .parseHex("01" + "0000000000000029" + "0000000000000000" + "000178" + "00000001"
                                + "000468656164"));

        Family family = fit(Duration.ZERO, 80);

        assertThat(family.sequence()).isEqualTo(42);
        assertThat(family.message()).contains("the earlier levels have left", "head");
    }

    @Test
    void refusesAnIndexOfALaterVersion() {
        entries.put("index", new byte[] {4});

        assertThatThrownBy(() -> fit(Duration.ZERO, 80)).hasMessageContaining("of SIM has format version 4");
    }
}
