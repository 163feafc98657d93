package io.volstream.cli.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.CommandRun;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.testing.SharedData;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Invented files, each made from a known volatility, that invite a reading as another product, unit or year. */
class PublishersFilesTest {
    private static CommandRun calibrate(String files) {
        return CommandRun.of(Stream.concat(
                        Stream.of("calibrate", "--json", "--last"),
                        Stream.of(files.split(" ", -1))
                                .map(name -> (name.endsWith(".ini") ? "--mapping=" : "")
                                        + SharedData.path("cases/files/" + name)))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "databento-heating-oil.csv, HO, 2024-05-28T18:30:00Z, 2.45, 0.35",
        "databento-corn-options.csv databento-corn-future.csv, ZC, 2024-06-21T18:15:00Z, 452, 0.27",
        "premium-in-dollars.csv, ZC, 2025-08-22T18:15:00Z, 420, 0.25",
        "limit-up-no-ask.csv, m, 2025-08-07T07:00:00Z, 3180, 0.2",
        "brent-2015.csv brent-2015.ini, BRN, 2015-08-11T18:30:00Z, 62.5, 0.3"
    })
    void eachGivesItsOwnMarket(String files, String product, Instant expires, double future, double vol) {
        List<Family> families = calibrate(files).families();

        assertThat(families).extracting(Family::product).containsExactly(product);
        assertThat(families.get(0).status()).isEqualTo(Status.OK);
        Expiry expiry = families.get(0).currentLevel().expiries().get(0);
        assertThat(expiry.expiry()).isEqualTo(expires);
        assertThat(expiry.future()).isCloseTo(future, within(future * 1e-3));
        assertThat(VolatilitySurface.of(families.get(0)).smile(expires).impliedVol(future))
                .isCloseTo(vol, within(0.005));
    }

    @Test
    void icesAveragesAreLeftOutByNameAndItsWtiExpiresAtTheClose() {
        CommandRun run = calibrate("ice-averages.dat");

        assertThat(run.families()).extracting(Family::product).containsExactlyInAnyOrder("BRN", "T");
        assertThat(run.out()).contains("2018-09-17T18:30:00Z");
        assertThat(run.err()).contains("'HO 1st Line', 'WTI 1st Line'").doesNotContain("European");
    }
}
