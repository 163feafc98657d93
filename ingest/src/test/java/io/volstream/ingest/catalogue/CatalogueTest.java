package io.volstream.ingest.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.ingest.text.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogueTest {
    private static final Catalogue BUILT_IN = Catalogue.builtIn();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "CL, 2020-05, 2020-04-21, 2020-04-16",
        "CL, 2020-06, 2020-05-19, 2020-05-14",
        "CL, 2023-01, 2022-12-20, 2022-12-15",
        "NG, 2022-12, 2022-11-28, 2022-11-25",
        "NG, 2023-01, 2022-12-28, 2022-12-27",
        "BRN, 2020-06, 2020-04-30, 2020-04-27",
        // The last months of Brent's 15-day rule, and the first of the next.
        "BRN, 2015-06, 2015-05-14, 2015-05-11",
        "BZ, 2016-02, 2016-01-14, 2016-01-11",
        "BRN, 2016-03, 2016-01-29, 2016-01-26",
        "T, 2018-10, 2018-09-19, 2018-09-17",
        "HO, 2020-08, 2020-07-31, 2020-07-28",
        "GC, 2020-12, 2020-12-29, 2020-11-24",
        "GC, 2011-12, 2011-12-28, 2011-11-22",
        "GC, 2022-12, 2022-12-28, 2022-11-22",
        "HG, 2022-12, 2022-12-28, 2022-11-22",
        "PL, 2020-10, 2020-10-28, 2020-09-16",
        // The third Wednesday is Juneteenth, and the Tuesday its eve.
        "PL, 2024-07, 2024-07-29, 2024-06-17",
        "LE, 2020-08, 2020-08-31, 2020-08-07",
        // The date of CME's clearing advisory 99-92.
        "HE, 1999-10, 1999-10-14, 1999-10-14",
        "HE, 2020-07, 2020-07-15, 2020-07-15",
        "GF, 2018-11, 2018-11-15, 2018-11-15",
        "GF, 2020-05, 2020-05-21, 2020-05-21",
        "GF, 2020-08, 2020-08-27, 2020-08-27",
        "TTF, 2024-12, 2024-11-28, 2024-11-26",
        "TTF, 2024-07, 2024-06-27, 2024-06-26",
        // Good Friday makes 27 March the future's last day, so the options end a day before.
        "TTF, 2024-04, 2024-03-27, 2024-03-26",
        "ZC, 2020-12, 2020-12-14, 2020-11-20"
    })
    void rulesGiveTheExchangesDates(String symbol, YearMonth month, LocalDate future, LocalDate option) {
        Product product = BUILT_IN.findProduct(symbol).orElseThrow();
        assertThat(product.findLastTrade(month)).contains(future);
        assertThat(product.findOptionExpiry(month)).contains(option);
    }

    @ParameterizedTest
    @CsvSource({
        "CL, 2021-06-21, 2021-06-18",
        "CL, 2022-06-21, 2022-06-17",
        "CL, 2024-04-01, 2024-03-28",
        "CL, 2022-01-03, 2021-12-31",
        "BRN, 2021-12-29, 2021-12-24"
    })
    void holidaysAreSkipped(String symbol, LocalDate day, LocalDate before) {
        assertThat(BUILT_IN.findProduct(symbol).orElseThrow().businessDayBefore(day))
                .isEqualTo(before);
    }

    @Test
    void everyProductsOptionsExpireOnAWeekdayBeforeTheirFuture() {
        for (String symbol : List.of(
                "LO", "ON", "LN", "OH", "OB", "BZO", "OG", "SO", "OZC", "OZS", "OZW", "HXE", "PO", "OKE", "OZM",
                "OZL")) {
            OptionSeries series = BUILT_IN.findOptions(symbol, List.of("nymex", "comex", "cbot"))
                    .orElseThrow();
            for (YearMonth month = YearMonth.of(2015, 1); month.getYear() < 2040; month = month.plusMonths(1)) {
                LocalDate expiry = series.expiry(month);
                assertThat(series.product().businessDayBefore(expiry.plusDays(1)))
                        .isEqualTo(expiry);
                assertThat(expiry)
                        .isBefore(series.product()
                                .findLastTrade(series.underlying(month))
                                .orElseThrow());
            }
        }
    }

    @Test
    void aWeeklyAfterTheMonthlyExpiryIsOnTheNextFuture() {
        YearMonth march = YearMonth.of(2024, 3);
        assertThat(BUILT_IN.findOptions("LO2", List.of("nymex")).orElseThrow().underlying(march))
                .isEqualTo(YearMonth.of(2024, 4));
        assertThat(BUILT_IN.findOptions("LO4", List.of("nymex")).orElseThrow().underlying(march))
                .isEqualTo(YearMonth.of(2024, 5));
        assertThat(BUILT_IN.findOptions("LO5", List.of("nymex")).orElseThrow().expiry(march))
                .as("Good Friday")
                .isEqualTo("2024-03-28");
    }

    @ParameterizedTest
    @CsvSource({
        "globex, OH, HO, 2026-07-28",
        "cme, OH, HE, 2026-08-14",
        "globex, LNE, NG, 2026-07-28",
        "globex, ZM1, ZM, 2026-08-07",
        "globex, ZL2, ZL, 2026-08-14",
        "globex, OE1, KE, 2026-08-07",
        "globex, ON1, NG, 2026-08-07",
        "nymex, LN2, NG, 2026-08-14",
        "nymex, P1L, PL, 2026-08-07",
        "comex, G1M, GC, 2026-08-03",
        "comex, G2T, GC, 2026-08-11",
        "globex, G3W, GC, 2026-08-19",
        "globex, G1R, GC, 2026-08-06",
        "globex, M2S, SI, 2026-08-10",
        "globex, S1T, SI, 2026-08-04",
        "globex, W1S, SI, 2026-08-05",
        "globex, R3S, SI, 2026-08-20",
        "globex, H5M, HG, 2026-08-31",
        "globex, H1T, HG, 2026-08-04",
        "globex, H2W, HG, 2026-08-12",
        "globex, H2R, HG, 2026-08-13"
    })
    void aSymbolHasOneMeaningInEachScheme(String scheme, String symbol, String product, LocalDate inAugust) {
        OptionSeries series = BUILT_IN.findOptions(symbol, List.of(scheme)).orElseThrow();

        assertThat(series.product().symbol()).isEqualTo(product);
        assertThat(series.expiry(YearMonth.of(2026, 8))).isEqualTo(inAugust);
    }

    @Test
    void aReportsSymbolIsNotGlobexsAndOneOfTwoExchangesIsNotGuessed() {
        assertThat(List.of("LN", "OK", "ZF", "PY", "OZ1", "WZ2"))
                .allMatch(symbol ->
                        BUILT_IN.findOptions(symbol, List.of("globex")).isEmpty());
        assertThatThrownBy(() -> BUILT_IN.findOptions("OH", List.of("nymex", "cme")))
                .hasMessageContaining("'OH' may be HO or HE");
    }

    @Test
    void aUsersSymbolsHoldOnGlobexUnlessTheyAreAnothersThere() throws IOException {
        Catalogue catalogue = extended("""
                [product CSC]
                exchange = CME
                time = 13:00 America/Chicago
                symbols = RB, CHS
                [product W]
                time = 17:55 Europe/London
                """);

        assertThat(Stream.of("RB", "CHS", "CSC", "W")
                        .map(symbol -> catalogue
                                .findFutures(symbol, List.of("globex"))
                                .orElseThrow()
                                .symbol()))
                .containsExactly("RB", "CSC", "CSC", "W");
    }

    @Test
    void aRecordedCatalogueStillOpensWithRivalSymbols() throws IOException {
        String rival = "[options XX]\nproduct = NG\nsymbols = LO\n";

        assertThatThrownBy(() -> extended(rival)).hasMessageContaining("own.ini:1: LO is a symbol of both CL and NG");
        assertThat(Catalogue.extendedBy(rival)
                        .findOptions("LO", List.of("nymex"))
                        .orElseThrow()
                        .product()
                        .symbol())
                .isEqualTo("NG");
    }

    @Test
    void aMonthBeforeEveryRuleIsRefusedByName() throws IOException {
        Product product = extended("[product CL]\noption-expiry = from 2020-01: day 3; From 2021-06 : day 4")
                .findProduct("CL")
                .orElseThrow();

        assertThat(product.optionExpiry(YearMonth.of(2021, 5))).isEqualTo("2021-05-03");
        assertThat(product.optionExpiry(YearMonth.of(2021, 6))).isEqualTo("2021-06-04");
        assertThatThrownBy(() -> product.optionExpiry(YearMonth.of(2019, 12)))
                .hasMessageContaining("rule for CL holds from 2020-01, not for 2019-12");
    }

    @Test
    void aUsersFileAddsProductsAndChangesSingleKeys() throws IOException {
        Catalogue catalogue =
                extended("[product PL]\ntime = 13:05 America/New_York\n[calendar us]\nclosed = 2020-04-16\n");
        assertThat(catalogue.findProduct("pl").orElseThrow().closeOn(LocalDate.of(2024, 7, 1)))
                .isEqualTo("2024-07-01T17:05:00Z");
        assertThat(catalogue.findProduct("CL").orElseThrow().findOptionExpiry(YearMonth.of(2020, 5)))
                .contains(LocalDate.of(2020, 4, 15));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "tick = small | own.ini:2: tick: 'small' is not a positive number",
                "colour = red | own.ini:2: 'colour' is not one of the keys",
                "last-trade = back three | own.ini:2: last-trade: 'back three' is not a step",
                "calendar = moon | own.ini:2: calendar: there is no [calendar moon]",
                "last-trade = back 3; back 4 | own.ini:2: last-trade: a rule after ';' must say from which later month",
                "last-trade = from 2016-13: back 3 | own.ini:2: last-trade: ",
                "symbols = NG | NG is a symbol of both CL and NG on NYMEX",
                "globex = HE | HE is a symbol of both CL and HE on GLOBEX",
                "[product XX] | own.ini:2: [product XX] needs 'time'"
            })
    void aFaultNamesItsLine(String line, String message) {
        assertThatThrownBy(() -> extended("[product CL]\n" + line))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private Catalogue extended(String text) throws IOException {
        return Catalogue.extendedBy(List.of(Files.writeString(folder.resolve("own.ini"), text)));
    }
}
