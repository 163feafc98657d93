package io.volstream.cli.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.FlatCrude;
import io.volstream.cli.testing.Printed;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Family;
import io.volstream.model.family.Level;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RiskCommandTest {
    private static final String BOOK = """
            id,book,kind,type,contract,strike,expiry,quantity,multiplier
            call,options,EUROPEAN,C,CLK24,80,2024-04-17,2,1000
            hedge,hedges,FUTURE,,CLM24,75,,-3,1000
            """;

    @TempDir
    Path folder;

    private Path families;

    @BeforeEach
    void saveThreeDays() throws IOException {
        families = save(
                "families.jsonl",
                FlatCrude.json("CL", "CL", "2024-03-04T19:30:00Z").replace(":78.0", ":75.0")
                        + FlatCrude.json("CL", "CL", "2024-03-05T10:00:00Z").replace(":78.0", ":20.0")
                        + FlatCrude.json("CL", "CL", "2024-03-05T19:30:00Z").replace(":78.0", ":79.5")
                        + FlatCrude.json("CL", "CL", "2024-03-06T19:30:00Z"));
    }

    private Path save(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Printed risk(String book, Object... more) throws IOException {
        return Printed.by(
                Stream.concat(Stream.of("risk", "--family", families, save("book.csv", book)), Stream.of(more))
                        .toArray());
    }

    /** Returns the sum of the rows that have a text in each of some columns. */
    static double sum(Printed printed, String... columnsAndTexts) {
        List<String> values = printed.column("value");
        IntStream rows = IntStream.range(0, values.size());
        for (int i = 0; i < columnsAndTexts.length; i += 2) {
            List<String> column = printed.column(columnsAndTexts[i]);
            String text = columnsAndTexts[i + 1];
            rows = rows.filter(row -> column.get(row).equals(text));
        }
        return rows.mapToDouble(row -> Double.parseDouble(values.get(row)))
                .reduce(Double::sum)
                .orElseThrow();
    }

    @Test
    void oneRunGivesEveryMeasureOfEachBook() throws IOException {
        Path scenarios = save("scenarios.csv", """
                Scenario;Contract;Expiry;Spot;Change;Vol
                squeeze;CLM24;;2,5%;;
                Squeeze;;16.05.2024;;1,5;10
                """);
        Printed printed = risk(
                BOOK, "--spot=-10,10", "--vol=0,5", "--scenarios", scenarios, "--explain", families, "--var", families);
        assertThat(printed.status()).as(printed.err()).isZero();
        assertThat(printed.out()).startsWith("book,product,measure,contract,expiry,bucket,value,");
        assertThat(printed.column("measure"))
                .containsOnly("value", "delta", "gamma", "vega", "theta", "scenario", "pnl", "var", "shortfall");
        assertThat(printed.column("sequence")).containsOnly("1");
        assertThat(sum(printed, "book", "hedges", "measure", "value")).isEqualTo(-9000);
        assertThat(sum(printed, "measure", "delta", "contract", "CLM24")).isEqualTo(-3000);
        assertThat(sum(printed, "book", "hedges", "bucket", "spot=-10 vol=5")).isCloseTo(3000 * 7.8, within(1e-6));
        assertThat(sum(printed, "bucket", "squeeze")).isCloseTo(-3000 * (1.95 + 1.5), within(1e-6));
        assertThat(sum(printed, "book", "hedges", "measure", "pnl")).isCloseTo(3000 * 1.5, within(1e-6));
        // The June future rose by 6% when it had two more days left, and May's, 29 days before it, stood still.
        assertThat(sum(printed, "book", "hedges", "measure", "var"))
                .isCloseTo(3000 * 78 * 0.06 * 27 / 29, within(1e-4));
    }

    @Test
    void anExpiredTradeIsNamedAndTheRestAreGivenAsPartial() throws IOException {
        Printed whole = risk(BOOK);
        Printed printed = risk(BOOK + "old,options,AMERICAN,P,CLK24,80,2024-02-15,1,1000\n");
        assertThat(printed.status()).isEqualTo(2);
        assertThat(printed.err()).contains("old", "2024-02-15");
        assertThat(printed.column("value")).isEqualTo(whole.column("value"));
        assertThat(sum(printed, "measure", "value", "status", "PARTIAL"))
                .isEqualTo(sum(whole, "measure", "value", "book", "options"));

        Printed unread = risk(BOOK + "odd,options,EUROPEAN,P,CLK24,eighty,2024-04-17,1,1000\n");
        assertThat(unread.err()).contains("book.csv:4: ", "eighty");
        assertThat(unread.column("status")).containsOnly("PARTIAL");
    }

    @Test
    void thePageDrawsALadderThatWasNotAskedForAndFetchesNothing() throws IOException {
        Path page = folder.resolve("risk.html");
        assertThat(risk(BOOK, "--html", page).out()).isEqualTo(risk(BOOK).out());
        assertThat(page)
                .content()
                .contains("<polyline", "call25", "hedges", "\u22129,000")
                .doesNotContain("<script", "http:", "https:", "NaN");
        assertThat(risk(BOOK, "--html", families).err()).contains("would overwrite");
    }

    @Test
    void aThinExpiryIsNamedOnlyIfTheBookHasVegaOnIt() throws IOException {
        Family family = FamilyJson.read(FlatCrude.json("CL", "CL", "2024-03-06T19:30:00Z"));
        ExpiryQuality thin = ExpiryQuality.of(Source.THIN, Status.OK, 1, List.of(), null);
        Level level = family.currentLevel();
        List<Expiry> expiries = level.expiries().stream()
                .map(expiry -> expiry.withQuality(thin))
                .toList();
        save("families.jsonl", FamilyJson.write(family.withLevels(List.of(level.withExpiries(expiries)), 0)));
        assertThat(risk(BOOK).err()).contains("CL is thin", "CLK24").doesNotContain("CLM24");
    }

    @Test
    void badUsageIsRefusedBeforeAnyRow() throws IOException {
        Path narrowed = save("narrowed.csv", "scenario,month,spot\nup,May,10\n");
        for (List<?> bad : List.of(
                List.of("--follow", "give either"),
                List.of("--spot=5,5", "given twice"),
                List.of("--spot=NaN", "finite"),
                List.of("--confidence=95", "need --var"),
                List.of("--var=" + families, "--confidence=0.99", "at least 50%"),
                List.of("--scenarios=" + narrowed, "'month' is not one of"))) {
            Printed printed = risk(BOOK, bad.subList(0, bad.size() - 1).toArray());
            assertThat(printed.status()).isEqualTo(2);
            assertThat(printed.out()).isEmpty();
            assertThat(printed.err()).contains(bad.get(bad.size() - 1).toString());
        }
    }
}
