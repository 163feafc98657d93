package io.volstream.cli.markets;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.cli.testing.Markets;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.family.Slice;
import io.volstream.model.family.Status;
import io.volstream.model.market.MarketEvent;
import io.volstream.research.simulation.SimulatedMarket;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A simulated feed whose strikes tick at very different rates, against its known truth. */
class SparseFeedTest {
    private static final Instant START = Instant.parse("2024-09-03T14:00:00Z");

    @ParameterizedTest
    @CsvSource({"crude, 1, 101", "gas, 1, 201", "crude, 60, 301", "gas, 60, 401"})
    void twoErrorBarsCoverTheCarriedVolatilities(String kind, int seconds, int firstSeed) throws IOException {
        int covered = 0;
        int all = 0;
        int ok = 0;
        double error = 0;
        double band = 0;
        int seeds = Integer.getInteger("volstream.seeds", 3);
        for (int seed = firstSeed; seed < firstSeed + seeds; seed++) {
            SimulatedMarket market =
                    (kind.equals("gas") ? SimulatedMarket.gas(seed, 0) : SimulatedMarket.crude(seed, 0)).sparse();
            List<MarketEvent> events = new ArrayList<>();
            Map<Instant, Level> truths = new HashMap<>();
            for (int tick = 0; tick < 120; tick++) {
                events.addAll(market.tick(START.plusSeconds((long) tick * seconds)));
                truths.put(market.truth().asOf(), market.truth());
            }
            List<Family> families =
                    Markets.calibrate(events).stream().map(FamilyJson::read).toList();
            ok += (int) families.stream()
                    .filter(family -> family.status() == Status.OK)
                    .count();
            for (Family family : families.subList(1, families.size())) {
                Level level = family.currentLevel();
                Level truth = truths.get(family.asOf());
                assertThat(level.expiries()).hasSameSizeAs(truth.expiries());
                for (int e = 0; e < level.expiries().size(); e++) {
                    Expiry expiry = level.expiries().get(e);
                    List<Slice> slices = level.sheets().get(expiry.sheet()).slices();
                    // A later slice can be compared only where the fit and the truth both have one sheet.
                    Slice slice =
                            slices.get(level.sheets().size() + truth.sheets().size() == 2 ? e : 0);
                    Sheet exact = truth.sheets().get(truth.expiries().get(e).sheet());
                    for (int k = 0; k < slice.y().length && slice.tau() == expiry.tau(); k++) {
                        double y = slice.y()[k];
                        if (Math.abs(y) < 2 * slice.sigmaAt(0) * Math.sqrt(slice.tau())) {
                            double miss = Math.abs(slice.sigma()[k] - exact.sigma(expiry.tau(), y));
                            covered += miss <= 2 * slice.sigmaError()[k] ? 1 : 0;
                            error += miss / slice.sigma()[k];
                            band += slice.sigmaError()[k] / slice.sigma()[k];
                            all++;
                        }
                    }
                }
            }
        }
        System.out.printf(
                "%s every %d s: covered %.3f of %d, error %.4f, width %.2f, OK %.3f%n",
                kind, seconds, (double) covered / all, all, error / all, band / error, ok / (120.0 * seeds));
        assertThat((double) covered / all).isGreaterThanOrEqualTo(0.95);
        assertThat(band / error).isLessThan(2.1);
        assertThat(ok).isGreaterThanOrEqualTo(114 * seeds);
    }
}
