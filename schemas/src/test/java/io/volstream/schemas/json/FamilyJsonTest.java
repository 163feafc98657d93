package io.volstream.schemas.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.FitSummary;
import io.volstream.model.family.Level;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.model.family.TimeInterpolation;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamilyJsonTest {
    private static final String MINIMAL = """
            {"product": "CL", "sequence": 41, "asOf": "2024-03-01T19:30:00Z", "current": 0,
             "levels": [{"spot": 80, "asOf": "2024-03-01T19:30:00Z",
               "expiries": [{"contract": "CLK24", "expiry": "2024-04-17T18:30:00Z", "tau": 0.125,
                             "future": 79.5, "discount": 0.99, "shift": 0, "sheet": 0}],
               "sheets": [{"timeInterpolation": "STEP",
                           "slices": [{"tau": 0.125, "y": [-0.2, 0, 0.2], "sigma": [0.4, 0.3, 0.35]}]}]}]}
            """;

    @Property(tries = 300, seed = "1")
    void everyFamilySurvivesAsOneLine(@ForAll String text, @ForAll long bits) {
        double any = Double.isFinite(Double.longBitsToDouble(bits)) ? Double.longBitsToDouble(bits) : -0.0;
        double sigma = new SplittableRandom(bits).nextDouble(0.01, 3);
        Instant time = Instant.ofEpochMilli(Math.floorMod(bits, 4_000_000_000_000L));
        Slice slice = Slice.of(sigma, new double[] {any}, new double[] {sigma}, new double[] {sigma / 7});
        Level level = new Level(
                any,
                time,
                List.of(new Expiry(text, time, sigma, any, -any, 1 / sigma, 40, 0)),
                List.of(new Sheet(TimeInterpolation.LINEAR, List.of(slice))));
        FitSummary fit = new FitSummary(sigma, 0.5, 3, Map.of(QuoteOutcome.USED, 9, QuoteOutcome.CROSSED, 1));
        Family family = new Family(text, bits, time, 0, List.of(level), Status.FAILED, text + "\n", fit);

        String json = FamilyJson.write(family);

        assertThat(json).doesNotContain("\n", "\r");
        assertThat(FamilyJson.read(json)).isEqualTo(family);
    }

    private static final String QUALITY = """
            "source":"QUOTED","status":"OK","quotes":41,"quotedStrikes":[55.0,110.0],\
            "smile":{"strike":[60.0,80.0,105.5],"vol":[0.41,0.35,0.38],"error":[0.004,0.001,0.006]}""";

    private static Family withQuality(String fields) {
        return FamilyJson.read(MINIMAL.replace("\"sheet\": 0", "\"sheet\": 0, " + fields));
    }

    @Test
    void whatIsKnownOfAnExpiryLiesFlatOnItInFewDigits() {
        assertThat(FamilyJson.write(withQuality(QUALITY))).contains("Z\"," + QUALITY + "}]");
        assertThat(FamilyJson.write(FamilyJson.read(MINIMAL))).doesNotContain("source", "smile", "calendar");
    }

    @Test
    void aSourceOrAStatusOfALaterReleaseIsNotVouchedFor() {
        assertThat(withQuality("\"source\": \"NEW\", \"status\": \"ODD\"")
                        .currentLevel()
                        .expiries()
                        .get(0)
                        .quality())
                .isEqualTo(ExpiryQuality.of(Source.UNKNOWN, Status.DEGRADED, 0, List.of(), null));
    }

    @Test
    void namesTheExpiryOfASmileThatIsWrong() {
        assertThatThrownBy(() -> withQuality(QUALITY.replace("80.0", "50")))
                .hasMessage("levels[0].expiries[0].smile: a smile needs positive, rising strikes");
    }

    @Test
    void needsOnlyTheFieldsThatPricingNeeds() {
        Family family = FamilyJson.read(MINIMAL);

        assertThat(family.status()).isEqualTo(Status.OK);
        assertThat(family.currentLevel().expiries().get(0).observedFuture()).isEqualTo(79.5);
        assertThat(family.currentLevel().sheets().get(0).sigma(0.1, -0.1)).isCloseTo(0.35, within(1e-15));
    }

    @Test
    void ignoresFieldsAndOutcomesThatItDoesNotKnow() {
        String later =
                MINIMAL.replace("\"current\"", "\"new\": [{}], \"fit\": {\"quotes\": {\"NEW\": 1}}, \"current\"");

        assertThat(FamilyJson.read(later)).isEqualTo(FamilyJson.read(MINIMAL));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "future": 79.5 | "future": "x"              | levels[0].expiries[0].future is not a finite number
            "discount"     | "other"                    | levels[0].expiries[0].discount is missing
            "sheet": 0     | "sheet": 1                 | sheet is not one of the level's 1 sheets
            "current": 0   | "current": 0, "version": 2 | of version 2
            STEP           | CUBIC                      | timeInterpolation is not STEP or LINEAR
            ]}]}]}]}       | ]}]                        | not JSON
            """)
    void namesWhatIsWrong(String good, String bad, String message) {
        assertThatThrownBy(() -> FamilyJson.read(MINIMAL.replace(good, bad)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }
}
