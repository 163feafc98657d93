package io.volstream.cli.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.cli.testing.FlatCrude;
import io.volstream.cli.testing.Printed;
import io.volstream.cli.testing.Python;
import io.volstream.model.family.BlackSmile;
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
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands and the manual's example make of a family that says how sure it is. */
class BandsAndSourcesTest {
    private static final String EARLIER = FlatCrude.json("CL", "CL", "2024-03-01T19:30:00Z");
    private static final double[] STRIKES = {55, 66, 80, 87, 115};
    private static final BlackSmile SKEWED = BlackSmile.of(
            STRIKES, new double[] {0.45, 0.36, 0.3, 0.29, 0.37}, new double[] {0.02, 0.003, 0.001, 0.002, 0.03});

    @TempDir
    Path folder;

    private Path family;

    private static BlackSmile flat(double error) {
        return BlackSmile.of(
                new double[] {50, 120}, new double[] {FlatCrude.SIGMA, FlatCrude.SIGMA}, new double[] {error, error});
    }

    private Path write(BlackSmile first) throws IOException {
        Family plain = FamilyJson.read(EARLIER);
        List<Expiry> expiries = plain.currentLevel().expiries();
        Level level = plain.currentLevel()
                .withExpiries(List.of(
                        expiries.get(0)
                                .withQuality(
                                        ExpiryQuality.of(Source.QUOTED, Status.OK, 41, List.of(55.0, 110.0), first)),
                        expiries.get(1)
                                .withQuality(ExpiryQuality.of(
                                        Source.THIN, Status.DEGRADED, 1, List.of(80.0, 80.0), flat(0.01))),
                        expiries.get(2)
                                .withQuality(ExpiryQuality.of(Source.CARRIED, Status.OK, 0, List.of(), flat(0.02)))));
        return Files.writeString(folder.resolve("family.jsonl"), FamilyJson.write(plain.withLevels(List.of(level), 0)));
    }

    @BeforeEach
    void writeFamily() throws IOException {
        family = write(flat(0.001));
    }

    private Printed price(Path file, String... trades) throws IOException {
        return Printed.by(
                "price",
                "--family",
                file,
                Files.writeString(folder.resolve("trades.csv"), FlatCrude.HEADER + String.join("\n", trades)));
    }

    @Test
    void aPriceSaysHowSureItIsAndADoubtfulMonthLeavesTheFrontAlone() throws IOException {
        String front = "front,EUROPEAN,C,CLK24,80,2024-04-17,,1";
        Printed both = price(family, front, "thin,AMERICAN,P,CLM24,75,2024-05-16,,1");

        assertThat(both.numbers("smileError")[0]).isCloseTo(0.1 * both.numbers("vega")[0], withinPercentage(0.1));
        assertThat(both.numbers("smileError")[1]).isCloseTo(both.numbers("vega")[1], withinPercentage(0.1));
        assertThat(both.column("source")).containsExactly("QUOTED", "THIN");
        assertThat(both.column("status")).containsExactly("OK", "DEGRADED");
        assertThat(both.err())
                .contains("CL is degraded: CLM24 2024-05-16", "CL is thin")
                .doesNotContain("CLN24");
        assertThat(price(family, front).err()).isEmpty();
    }

    @Test
    void theTableAndTheGridHaveTheBandAndTheSource() {
        Printed table = Printed.by("export", "--family", family, "--table", "--sources");
        assertThat(table.numbers("put25Error")).containsExactly(new double[] {0.001, 0.01, 0.02}, within(1e-6));
        assertThat(table.column("source")).containsExactly("QUOTED", "THIN", "CARRIED");
        assertThat(table.column("status")).containsExactly("OK", "DEGRADED", "OK");
        assertThat(table.column("quotes")).containsExactly("41", "1", "0");
        assertThat(table.column("highestQuoted")).containsExactly("110", "80", "");

        Printed grid = Printed.by(
                "export",
                "--family",
                family,
                "--volatility=implied",
                "--sources",
                "--at-expiries=2024-04-17,2024-06-14",
                "--at-strikes=75");
        assertThat(grid.numbers("blackVolError")).containsExactly(new double[] {0.001, 0.02}, within(1e-6));
        assertThat(grid.column("source")).containsExactly("QUOTED", "CARRIED");
        assertThat(grid.err()).contains("carried without a quote: CLN24").doesNotContain("CLM24");
    }

    /** The released Python package reads every column that it does not know as numbers. */
    @Test
    void unlessSourcesAreAskedForEveryAddedColumnIsANumber() {
        for (String kind : List.of("--table", "--volatility=all")) {
            Printed printed = kind.equals("--table")
                    ? Printed.by("export", "--family", family, kind)
                    : Printed.by("export", "--family", family, kind, "--times=3", "--strikes=2");
            assertThat(printed.out().lines().findFirst().orElseThrow().split(","))
                    .filteredOn(name -> !name.matches("product|contract|time|expiry|quotedAt|closeTime"))
                    .allSatisfy(name -> assertThat(printed.column(name)).allMatch(cell -> cell.matches("[-\\d.E]*")));
            assertThat(printed.err()).contains("thin", "carried", "degraded");
        }
    }

    @Test
    void aFamilyOfAnEarlierReleaseClaimsNothing() throws IOException {
        Path earlier = Files.writeString(folder.resolve("earlier.jsonl"), EARLIER);
        Printed price = price(earlier, "front,EUROPEAN,C,CLK24,80,2024-04-17,,1");
        Printed table = Printed.by("export", "--family", earlier, "--table", "--sources");

        assertThat(List.of(price.column("smileError"), table.column("atmError"), table.column("quotes")))
                .allSatisfy(cells -> assertThat(cells).containsOnly(""));
        assertThat(List.of(price.column("source"), table.column("source")))
                .allSatisfy(cells -> assertThat(cells).containsOnly("UNKNOWN"));
    }

    @Test
    void theManualsPlainPythonReadsWhatJavaDoes() throws IOException, InterruptedException {
        Python.assumeHas("json");
        Path example = Path.of(System.getProperty("volstream.root"), "docs/examples/read_smile.py");
        for (double strike : new double[] {55, 61.5, 99}) {
            String[] said = Python.run(example.toString(), write(SKEWED).toString(), "CL", "2024-04-17", "" + strike)
                    .strip()
                    .split(" ", -1);

            assertThat(Double.parseDouble(said[0])).isCloseTo(SKEWED.volAt(strike), within(1e-6));
            assertThat(Double.parseDouble(said[2])).isCloseTo(SKEWED.errorAt(strike), within(1e-6));
            assertThat(said).endsWith("QUOTED", "OK");
        }
    }
}
