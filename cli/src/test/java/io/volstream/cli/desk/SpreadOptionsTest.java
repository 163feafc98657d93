package io.volstream.cli.desk;

import static io.volstream.cli.desk.Rows.A;
import static io.volstream.cli.desk.Rows.B;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.ingest.book.BookSettings;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.files.EventLog;
import io.volstream.ingest.files.ReaderSettings;
import io.volstream.ingest.text.Remarks;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.calibration.Update;
import io.volstream.model.family.CorrelationSource;
import io.volstream.model.family.Family;
import io.volstream.model.family.QuotedSpread;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.YearFraction;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.BookRisk;
import io.volstream.model.pricing.Position;
import io.volstream.model.pricing.Pricer;
import io.volstream.model.pricing.Trade;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpreadOptionsTest {
    @TempDir
    Path directory;

    private static double price(Family family, SpreadTick tick) {
        return Pricer.of(family)
                .price(Trade.spread(
                        "s",
                        tick.quote().type(),
                        tick.contract(),
                        tick.contract2(),
                        tick.quote().strike(),
                        tick.expiry().at(family.asOf())))
                .value();
    }

    private static Rows spreads() {
        return new Rows()
                .market(0, 80, 0.3)
                .row(0, A, "type", "C", "strike", 0.5, "price", 0.3, "contract2", "B")
                .row(0, A, "type", "C", "strike", 1.5, "price", 0.08, "contract2", "B")
                .row(
                        0,
                        new Rows.Month("C", B.expiry(), 0),
                        "type",
                        "P",
                        "strike",
                        -0.5,
                        "price",
                        0.5,
                        "contract2",
                        "B");
    }

    private static void assertValid(Family family) {
        VolatilitySurface surface = VolatilitySurface.of(family);
        for (double tau : new double[] {0, 0.1, 1}) {
            double[][] matrix = surface.correlations(surface.contracts(), tau);
            assertThat(Arrays.stream(new EigenDecompositionSymmetric(MatrixUtils.createRealMatrix(matrix))
                                    .getEigenvalues())
                            .min()
                            .orElseThrow())
                    .isGreaterThan(-1e-10);
            assertThat(surface.correlation(
                            surface.contracts().get(1), surface.contracts().get(2), tau))
                    .isCloseTo(matrix[1][2], within(1e-12));
        }
    }

    @Test
    void quotedSpreadsAreRepricedInEitherOrderAndNothingElseMoves() throws IOException {
        Update plain = new Rows().market(0, 80, 0.3).last(directory);
        Update fitted = spreads().last(directory);
        Family family = fitted.findFamily().orElseThrow();

        assertThat(spreads().surfaces(directory).get(0).spreads())
                .hasSize(3)
                .allSatisfy(tick ->
                        assertThat(price(family, tick)).isCloseTo(tick.quote().price(), within(0.005)));
        assertThat(family.levels()).isEqualTo(plain.findFamily().orElseThrow().levels());
        assertThat(Rows.learnt(fitted)).isEqualTo(Rows.learnt(plain));
        assertThat(family.curve().spreads()).extracting(QuotedSpread::width).containsOnly(1.0);
        assertThat(List.of(
                        family.curve().correlationSource("B", "A"),
                        family.curve().correlationSource("A", "C"),
                        plain.findFamily().orElseThrow().curve().correlationSource("A", "B")))
                .containsExactly(
                        CorrelationSource.IMPLIED,
                        CorrelationSource.IMPLIED_BY_NEIGHBOURS,
                        CorrelationSource.HISTORICAL);
        assertValid(family);
    }

    @Test
    void theGreeksOfAQuotedSpreadAgreeWithItsPricesByStrike() throws IOException {
        Family family = spreads().last(directory).findFamily().orElseThrow();
        Trade call = Trade.spread(
                "s",
                OptionType.CALL,
                "A",
                "B",
                1,
                family.currentLevel().expiries().get(0).expiry());
        BookRisk risk = BookPricer.of(family).risk(List.of(Position.of(call)));
        DoubleUnaryOperator struck = strike -> Pricer.of(family)
                .price(Trade.spread("s", OptionType.CALL, "A", "B", strike, call.expiry()))
                .value();
        double price = struck.applyAsDouble(1);
        double up = struck.applyAsDouble(0.99);
        double down = struck.applyAsDouble(1.01);

        assertThat(risk.spreads().get(0).source()).isEqualTo(CorrelationSource.IMPLIED);
        assertThat(risk.futures().get(0).delta() - risk.futures().get(1).delta())
                .isCloseTo((up - down) / 0.01, within(0.03));
        assertThat(-risk.spreads().get(0).crossGamma() / ((up - 2 * price + down) / 1e-4))
                .isCloseTo(1, within(0.03));
        assertThat(risk.spreads().get(0).correlation()).isNegative();
        assertThat(risk.theta()).isNegative();
        // The price is nearly proportional to the volatility of 0.3 at the money, and rises faster out of it.
        assertThat(risk.vegas().stream().mapToDouble(BookRisk.Vega::vega).sum() * 30 / price)
                .isBetween(0.8, 3.0);
    }

    @Test
    void theImpliedCorrelationIsMargrabes() throws IOException {
        Rows rows = new Rows()
                .row(0, "A", "type", "F", "price", 80, "expiry", "2024-04-22")
                .row(0, "B", "type", "F", "price", 79.5, "expiry", "2024-05-21");
        Rows.Month later = new Rows.Month("B", A.expiry(), -0.5);
        for (int strike = 64; strike <= 96; strike += 4) {
            rows.quote(0, A, 80, strike, 0.3).quote(0, later, 80, strike, 0.25);
        }
        double tau = YearFraction.between(Rows.START, A.expiry());
        double stdev = Math.sqrt((0.09 + 0.0625 - 2 * 0.9 * 0.075) * tau);
        rows.row(
                0,
                A,
                "type",
                "C",
                "strike",
                0,
                "contract2",
                "B",
                "price",
                Math.exp(-Rows.RATE * tau) * PlainBlack.price(OptionType.CALL, 80, 79.5, stdev));

        VolatilitySurface surface = VolatilitySurface.of(rows.family(directory));

        assertThat(IntStream.range(0, 50)
                        .mapToDouble(step -> surface.correlation("A", "B", tau * (step + 0.5) / 50))
                        .average()
                        .orElseThrow())
                .isCloseTo(0.9, within(0.005));
    }

    @Test
    void whatTheyImplyOutlivesTheirQuotesRestartsAndMarksButNotABust() throws IOException {
        SpreadTick tick = spreads().surfaces(directory).get(0).spreads().get(0);
        Rows rows = spreads()
                .market(1_200, 80, 0.3)
                .mark(1_200, B, "moneyness", 1, "vol", 0.33)
                .row(1_210, A, "contract2", "B", "action", "bust");

        List<Family> families = rows.updates(directory, true).stream()
                .map(update -> update.findFamily().orElseThrow())
                .toList();

        assertThat(price(families.get(1), tick)).isCloseTo(0.3, within(0.005));
        assertThat(families.get(2)).isEqualTo(rows.family(directory));
        assertThat(families.get(2).curve().spreads())
                .extracting(QuotedSpread::contract)
                .containsExactly("B");
        assertThat(VolatilitySurface.atSpot(families.get(1), 81)
                        .findCurve()
                        .orElseThrow()
                        .spreads())
                .isEqualTo(families.get(1).curve().spreads());
    }

    @Test
    void quotesThatNoCorrelationGivesAreNamed() throws IOException {
        Family family = new Rows()
                .market(0, 80, 0.3)
                .row(0, A, "type", "C", "strike", 0.5, "price", 30, "contract2", "B")
                .row(0, A, "type", "C", "strike", 0.5, "price", 0.3, "contract2", "Z")
                .family(directory);

        assertThat(family.message())
                .isEqualTo(
                        "the options on A less B are left out, since no correlation gives such prices; check their unit (and 1 more)");
        assertThat(family.curve().spreads()).isEmpty();
    }

    private static PriceSurface surface(String product, double rate, Path... files) {
        List<PriceSurface> surfaces = new ArrayList<>();
        try (EventLog log = EventLog.read(List.of(files), ReaderSettings.defaults(), Remarks.ignored())) {
            log.forEachSurface(
                    BookSettings.defaults().withRate(rate).withMaxExpiry(Duration.ofDays(3 * 365)),
                    Remarks.ignored(),
                    surfaces::add);
        }
        return surfaces.stream()
                .filter(surface -> surface.product().equals(product))
                .findFirst()
                .orElseThrow();
    }

    private static Family family(PriceSurface surface) {
        CalibrationSettings settings = CalibrationSettings.defaults()
                .withCurvePrior(Catalogue.builtIn()
                        .findProduct(surface.product())
                        .orElseThrow()
                        .curvePrior());
        return Calibrator.of(settings)
                .update(CalibrationState.empty(), surface)
                .findFamily()
                .orElseThrow();
    }

    private static List<SpreadTick> nearestTheMoney(PriceSurface surface) {
        return List.copyOf(surface.spreads().stream()
                .collect(Collectors.toMap(
                        tick -> tick.contract() + tick.contract2(),
                        tick -> tick,
                        BinaryOperator.minBy(Comparator.comparingDouble(tick ->
                                Math.abs(tick.quote().strike() - tick.quote().future()))),
                        LinkedHashMap::new))
                .values());
    }

    @ParameterizedTest
    @CsvSource({
        "tidy/wti-one-day.csv, exotics/wti-2020-02-10-spreads.csv, 0.008",
        "vendor/cme-report/stlnymex-2020-07-22.txt, , 0.002",
        "exotics/wti-2021-01-22.csv, exotics/wti-2021-01-22-spreads.csv, 0.002"
    })
    void givenEveryOtherMonthOfWtiThoseAreWithinATickAndTheOthersWithinFifteenPerCent(
            String quotes, String trades, double rate) throws IOException {
        PriceSurface surface = surface("CL", rate, SharedData.path("market/" + quotes));
        List<SpreadTick> all = trades == null
                ? nearestTheMoney(surface)
                : Files.readAllLines(SharedData.path("market/" + trades)).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .map(row -> new SpreadTick(
                                "CL",
                                surface.asOf(),
                                row[3],
                                row[4],
                                new ExpiryTime.On(LocalDate.parse(row[6])),
                                OptionQuote.ofPrice(
                                        row[2].equals("C") ? OptionType.CALL : OptionType.PUT,
                                        ExerciseStyle.EUROPEAN,
                                        Double.parseDouble(row[5]),
                                        Double.parseDouble(row[8]))))
                        .toList();

        for (int first = 0; first < 2; first++) {
            int parity = first;
            Map<Boolean, List<SpreadTick>> given =
                    all.stream().collect(Collectors.partitioningBy(tick -> all.indexOf(tick) % 2 == parity));
            Family family = family(surface.withSpreads(given.get(true)));

            assertThat(given.get(true))
                    .allSatisfy(tick -> assertThat(price(family, tick))
                            .isCloseTo(tick.quote().price(), within(0.002)));
            double mean = given.get(false).stream()
                    .mapToDouble(
                            tick -> Math.abs(price(family, tick) / tick.quote().price() - 1))
                    .average()
                    .orElseThrow();
            System.out.printf("%s, from month %d: the others miss by %.1f%%%n", quotes, first + 1, 100 * mean);
            assertThat(mean).isLessThan(0.12);
            assertValid(family);
        }
    }

    @ParameterizedTest
    @CsvSource({"CL, 0.01, 28", "NG, 0.001, 10"})
    void givenAWholeReportEachPairNearestTheMoneyIsWithinATick(String product, double tick, int pairs) {
        PriceSurface surface =
                surface(product, 0.002, SharedData.path("market/vendor/cme-report/stlnymex-2020-07-22.txt"));

        Family family = family(surface);

        assertThat(nearestTheMoney(surface))
                .filteredOn(quote -> family.curve().correlationSource(quote.contract(), quote.contract2())
                        == CorrelationSource.IMPLIED)
                .hasSize(pairs)
                .allSatisfy(quote ->
                        assertThat(price(family, quote)).isCloseTo(quote.quote().price(), within(tick)));
        assertValid(family);
    }
}
