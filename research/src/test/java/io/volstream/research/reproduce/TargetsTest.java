package io.volstream.research.reproduce;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.files.EventLog;
import io.volstream.ingest.files.ReaderSettings;
import io.volstream.ingest.text.Remarks;
import io.volstream.model.calibration.Method;
import io.volstream.model.family.Family;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SharedData;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the tuned method to its targets in the paper's experiments, on fewer seeds than {@code reproduce} takes. */
class TargetsTest {
    private static final long FIRST_SEED = 1001;

    @Test
    void americanCalls() {
        assertThat(figures(new AmericanExperiment(TestSurface.PRINTED), 1).get("error in a"))
                .isLessThanOrEqualTo(0.12);
    }

    @ParameterizedTest
    @ValueSource(doubles = {FuturesExperiment.PRINTED_PRIOR, 0.4})
    void futuresFivePercentOff(double prior) {
        Map<String, Double> figures = figures(new FuturesExperiment(TestSurface.PRINTED, prior), 8);

        assertThat(figures.get("worst future")).isLessThanOrEqualTo(0.0035);
        assertThat(figures.get("mean relative error of σ")).isLessThanOrEqualTo(0.06);
    }

    @Test
    void seventeenSurfacesHalveTheScatterOfOne() {
        OnlineExperiment online = new OnlineExperiment(TestSurface.PRINTED);
        List<Family> ofOne = online.families(new Trials(Method.TUNED, FIRST_SEED, 20), 1);
        List<Family> ofSeventeen = online.families(new Trials(Method.TUNED, FIRST_SEED, 20), 17);
        assertThat(online.error(ofSeventeen)).isLessThanOrEqualTo(0.10);
        assertThat(OnlineExperiment.scatter(ofSeventeen)).isLessThanOrEqualTo(OnlineExperiment.scatter(ofOne) / 2);
    }

    /** These are the command's own seeds, and the bound is 3% over the figure of 0.1.0. */
    @Test
    void manySurfacesLeaveLittleBiasOnTheContinuousOne() {
        OnlineExperiment online = new OnlineExperiment(TestSurface.CONTINUOUS);
        assertThat(online.error(online.families(new Trials(Method.TUNED, 1, 20), 17)))
                .isLessThanOrEqualTo(0.0904);
    }

    @Test
    void asiansUnderHeston() {
        assertThat(figures(new AsianExperiment(), 1).get("normalised residual")).isLessThanOrEqualTo(0.007);
    }

    @ParameterizedTest
    @CsvSource({
        "wti-2020.csv, 0.008, true",
        "wti-2020.csv, 0.008, false",
        "gas-2020-05.csv, 0.003, true",
        "gas-2020-05.csv, 0.003, false"
    })
    void realSmilesAreFittedMoreCloselyThanBySvi(String file, double rate, boolean callsOnly) {
        List<PriceSurface> days = new ArrayList<>();
        try (EventLog log = EventLog.read(
                List.of(SharedData.path("market/tidy/" + file)), ReaderSettings.defaults(), Remarks.strict())) {
            log.forEachSurface(BookSettings.defaults().withRate(rate), Remarks.strict(), days::add);
        }

        Map<String, Double> figures = figures(new MarketExperiment(file, days, callsOnly), 1);

        assertThat(figures.get("normalised misfit")).isLessThanOrEqualTo(0.002);
        assertThat(figures.get("volatility error at strikes left out")).isLessThan(figures.get("the same for SVI"));
    }

    private static Map<String, Double> figures(Experiment experiment, int seeds) {
        return experiment.run(new Trials(Method.TUNED, FIRST_SEED, seeds)).figures().stream()
                .collect(Collectors.toMap(Figure::label, Figure::value));
    }
}
