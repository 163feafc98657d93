package io.volstream.model.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.family.Level;
import io.volstream.model.family.Slice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorBarsTest {
    private static final double[] TAU = {0.1, 0.25, 0.5, 1};

    /** The truth is constant between expiries, since quotes cannot tell what it does there. */
    private static double truth(double t, double y) {
        return SimulatedQuotes.skewed(
                Arrays.stream(TAU).filter(tau -> tau >= t).findFirst().orElse(1), y);
    }

    private static final PriceSurface EXACT = SimulatedQuotes.exact(ErrorBarsTest::truth, 60, TAU);

    @ParameterizedTest
    @CsvSource({
        "0, false, 1",
        "0.002, true, 1",
        "0.01, true, 1",
        "0.01, false, 1",
        "0.03, true, 1",
        "0, false, 6",
        "0.01, true, 6"
    })
    void twoStandardErrorsCoverTheTruth(double noise, boolean stated, int levels) {
        CalibrationSettings settings =
                stated ? CalibrationSettings.defaults().withNoise(noise) : CalibrationSettings.defaults();
        int covered = 0;
        int all = 0;
        double misses = 0;
        double bands = 0;
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            double scale = 1 + seed / 50.0;
            List<PriceSurface> surfaces = IntStream.range(0, levels)
                    .mapToObj(l -> SimulatedQuotes.moved(EXACT, l, scale * (1 + 0.006 * l)))
                    .map(exact -> noise == 0
                            ? SimulatedQuotes.settled(exact)
                            : SimulatedQuotes.repriced(exact, price -> price * (1 + noise * random.nextGaussian())))
                    .toList();
            Level level =
                    Runs.last(settings, surfaces).findFamily().orElseThrow().currentLevel();
            for (int e = 0; e < TAU.length; e++) {
                Slice slice = level.sheets().get(0).slices().get(e);
                List<OptionQuote> quotes = EXACT.chains().get(e).quotes();
                for (int k = 0; k < slice.y().length; k++) {
                    double strike = 60 * Math.exp(slice.y()[k]);
                    if (strike >= quotes.get(0).strike()
                            && strike <= quotes.get(quotes.size() - 1).strike()) {
                        double miss = Math.abs(slice.sigma()[k] - truth(TAU[e], slice.y()[k]));
                        covered += miss <= 2 * slice.sigmaError()[k] ? 1 : 0;
                        misses += miss;
                        bands += slice.sigmaError()[k];
                        all++;
                    }
                }
            }
        }
        System.out.printf("covered %.3f, width %.2f%n", (double) covered / all, bands / misses);
        assertThat((double) covered / all).isGreaterThanOrEqualTo(0.95);
        assertThat(bands / misses).isLessThan(1.75);
    }

    @Test
    void theBandWidensWhereNothingIsQuoted() {
        OptionChain chain = EXACT.chains().get(1);
        OptionChain callsOnly = SimulatedQuotes.withQuotes(chain, chain.quotes().subList(12, 25));
        Slice slice = Runs.level(SimulatedQuotes.settled(SimulatedQuotes.surface(callsOnly)))
                .sheets()
                .get(0)
                .slices()
                .get(0);
        assertThat(slice.sigmaError()[0]).isGreaterThan(3 * slice.sigmaError()[12]);
    }
}
