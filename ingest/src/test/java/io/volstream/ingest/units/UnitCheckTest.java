package io.volstream.ingest.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.ingest.files.Reading;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.OptionType;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.SharedData;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitCheckTest {
    @TempDir
    private Path folder;

    /** An invented chain at Black's prices, on 13 strikes. Its sides are "both", "calls" or those "out" of the money. */
    private record Market(String product, double future, double vol, int days, double step, String sides) {
        static Market corn(String product, String sides) {
            return new Market(product, 423, 0.25, 81, 10, sides);
        }

        String futureRow() {
            return "2025-06-02T18:15:00Z," + product + ",U,,F,,,," + future + ",\n";
        }

        String optionRows(String strikeFactor, String premiumFactor) {
            StringBuilder rows = new StringBuilder();
            for (int i = -6; i <= 6; i++) {
                double strike = step * (Math.rint(future / step) + i);
                for (OptionType type : OptionType.values()) {
                    boolean call = type == OptionType.CALL;
                    if (strike > 0 && (sides.equals("both") || call == (sides.equals("calls") || strike >= future))) {
                        double price = PlainBlack.price(type, future, strike, vol * Math.sqrt(days / 365.0));
                        rows.append("2025-06-02T18:15:00Z,%s,U,%s,%s,%s,,,%s,E\n"
                                .formatted(
                                        product,
                                        LocalDate.of(2025, 6, 2).plusDays(days),
                                        type,
                                        times(strike, strikeFactor),
                                        times(Math.max(price, 0.01), premiumFactor)));
                    }
                }
            }
            return rows.toString();
        }

        private static BigDecimal times(double number, String factor) {
            return BigDecimal.valueOf(number).setScale(2, RoundingMode.HALF_UP).multiply(new BigDecimal(factor));
        }
    }

    private Path file(String name, String rows) throws IOException {
        return Files.writeString(folder.resolve(name), TidyWriter.HEADER + "\n" + rows);
    }

    @ParameterizedTest
    @CsvSource({
        "both, 1, 0.01, its premiums are multiplied by 100",
        "out, 1, 0.01, its premiums are multiplied by 100",
        "calls, 1, 100, its premiums are divided by 100",
        "both, 1, 1000, its premiums are divided by 1000",
        "both, 0.01, 1, its strikes are multiplied by 100",
        "out, 0.01, 1, its strikes are multiplied by 100",
        "both, 0.1, 1, its strikes are multiplied by 10",
        "both, 0.01, 0.01, its strikes are multiplied by 100 and its premiums are multiplied by 100",
        "out, 0.01, 0.01, its strikes are multiplied by 100 and its premiums are multiplied by 100"
    })
    void optionsTakeTheUnitOfFuturesInAnyFileAndANoteSaysSo(String sides, String strikes, String premiums, String note)
            throws IOException {
        for (String product : new String[] {"ZC", "UNKNOWN"}) {
            Market market = Market.corn(product, sides);
            Path futures = file("futures.csv", market.futureRow());
            Reading sound = Reading.of(file("options.csv", market.optionRows("1", "1")), futures);

            Reading mixed = Reading.of(file("options.csv", market.optionRows(strikes, premiums)), futures);

            assertThat(sound.remarks()).isEmpty();
            assertThat(mixed.events()).as("with their ticks").isEqualTo(sound.events());
            assertThat(mixed.remarks())
                    .singleElement()
                    .asString()
                    .contains(product)
                    .endsWith("so " + note);
        }
    }

    @Test
    void eachFileIsJudgedAlone() throws IOException {
        Market market = Market.corn("ZC", "both");

        Reading reading = Reading.of(
                file("cents.csv", market.futureRow() + market.optionRows("1", "1")),
                file("dollars.csv", market.optionRows("1", "0.01")));

        assertThat(reading.events().subList(27, 53)).isEqualTo(reading.events().subList(1, 27));
        assertThat(reading.remarks()).hasSize(1);
    }

    @Test
    void withNoFutureTheCataloguesRangeSaysWhichIsOff() throws IOException {
        Reading reading = Reading.of(file("a.csv", new Market("CL", 80, 0.3, 60, 2, "both").optionRows("100", "1")));

        assertThat(((OptionTick) reading.events().get(0)).quote().strike()).isEqualTo(68);
    }

    @ParameterizedTest
    @ValueSource(strings = {"50", "42", "0.2"})
    void premiumsThatNoPowerOfTenMendsAreRefused(String factor) throws IOException {
        Market market = Market.corn("ZC", "both");
        Path lots = file("lots.csv", market.futureRow() + market.optionRows("1", factor));

        assertThatThrownBy(() -> Reading.of(lots))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(
                        "lots.csv: by put-call parity, the premiums of ZC are about " + factor + " times");
    }

    @Test
    void strikesInAnotherUnitAreRefusedIfThePremiumsDoNotShowTheirs() throws IOException {
        Market market = new Market("X", 423, 0.25, 1, 10, "out");
        Path options = file("a.csv", market.futureRow() + market.optionRows("0.01", "1"));

        assertThatThrownBy(() -> Reading.of(options)).hasMessageContaining("about 0.0099 times its futures");
    }

    /** From a rate's future to a crash, with strikes that are close or far apart, and wings at the least price. */
    @Test
    void noSoundMarketIsTouched() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        StringBuilder rows = new StringBuilder();
        for (int i = 0; i < 600; i++) {
            double future = Math.exp(random.nextDouble(1, 11));
            Market market = new Market(
                    "P" + i,
                    future,
                    Math.exp(random.nextDouble(Math.log(0.003), Math.log(3))),
                    (int) Math.exp(random.nextDouble(0, 7.5)),
                    Math.ceil(future * Math.exp(random.nextDouble(-7, 0)) * 20) / 20,
                    new String[] {"both", "calls", "out"}[i % 3]);
            rows.append(market.futureRow()).append(market.optionRows("1", "1"));
        }

        assertThat(Reading.of(file("all.csv", rows.toString())).remarks()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"wti-2020-crash.csv.gz", "wti-2026-stale.csv", "mcx-crude-2025-trades.csv.gz"})
    void norIsARoughRealOne(String name) {
        assertThat(Reading.of(SharedData.path("market/tidy/" + name)).remarks())
                .noneMatch(note -> note.contains("one unit"));
    }

    @Test
    void strikesInSymbolsAreCheckedAgainstALaterFilesFutures() throws IOException {
        String header = "ts_recv,rtype,publisher_id,action,price,symbol\n";
        String row = "2024-05-01T15:00:%sZ,0,1,T,%s,%s\n";
        Path options = Files.writeString(
                folder.resolve("options.csv"),
                header
                        + row.formatted(10, 0.0277, "OHM4 C265")
                        + row.formatted(11, 0.0141, "OHM4 P220")
                        + row.formatted(12, 0.0402, "OHM4 P230"));
        Path futures = Files.writeString(folder.resolve("futures.csv"), header + row.formatted(30, 2.45, "HOM4"));

        Reading reading = Reading.of(options, futures);

        assertThat(reading.rows()).first().asString().contains(",HO,HOM24,2024-05-28T18:30:00Z,C,2.65,");
        assertThat(reading.remarks()).containsExactly("the strikes of OH are divided by 100, as their prices require");
    }
}
