package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.SpotResponse;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SimulatedQuotes;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** States as each format version stored them. A sample is never rewritten: a new version adds its own. */
class StoredSamplesTest {
    private static final PriceSurface QUOTES = SimulatedQuotes.settled(SimulatedQuotes.surface(
            SimulatedQuotes.chain("F1", 0.2, 50, 0.3), SimulatedQuotes.chain("F2", 0.4, 50, 0.3)));

    private static CalibrationState sample(String name) throws IOException {
        Properties lines = new Properties();
        try (InputStream in = StoredSamplesTest.class.getResourceAsStream(name)) {
            lines.load(in);
        }
        Map<String, byte[]> entries = new HashMap<>();
        lines.forEach(
                (key, value) -> entries.put((String) key, Base64.getDecoder().decode((String) value)));
        return CalibrationState.restore(entries);
    }

    /** Each sample is the state after the quotes at a spot of 50, and a second later at 51. */
    @ParameterizedTest
    @CsvSource({"TUNED, 1", "PAPER, 1", "TUNED, 2", "TUNED, 3", "TUNED, 4"})
    void eachVersionOpensWholeAndGoesOn(Method method, int version) throws IOException {
        CalibrationState state = sample(method.name().toLowerCase(Locale.ROOT) + "." + version + ".properties");

        Family family = Calibrator.of(CalibrationSettings.defaults().withMethod(method))
                .update(state, SimulatedQuotes.moved(QUOTES, 2, 1.04))
                .findFamily()
                .orElseThrow();

        assertThat(family.sequence()).isEqualTo(3);
        assertThat(family.message()).isEmpty();
        assertThat(family.levels()).extracting(Level::spot).containsExactly(50.0, 51.0, 52.0);
        assertThat(family.levels())
                .allSatisfy(level -> assertThat(SimulatedQuotes.prices(level, 1).impliedVol(0))
                        .isCloseTo(0.3, within(0.005)));
    }

    /** The release that stored it published a response of -0.0122 at every expiry, and of -0.0178 more at the front. One more lesson was due. */
    @Test
    void whatVersionThreeHadLearntIsKept() throws IOException {
        SpotResponse response = Calibrator.of(CalibrationSettings.defaults().withMaxLevels(3))
                .update(sample("taught.3.properties"), SimulatedQuotes.moved(QUOTES, 7 * 1800 + 1, 1.004))
                .findFamily()
                .orElseThrow()
                .currentLevel()
                .response();

        assertThat(response.level()).isCloseTo(-0.0122, within(0.002));
        assertThat(response.front()).isBetween(-0.025, -0.0178);
    }
}
