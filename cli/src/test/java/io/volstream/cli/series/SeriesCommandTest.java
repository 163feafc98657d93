package io.volstream.cli.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.CommandRun;
import io.volstream.cli.testing.FlatCrude;
import io.volstream.ingest.parquet.ParquetRows;
import io.volstream.schemas.json.FamilyJson;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesCommandTest {
    /** A Friday around CL's settlement at 19:30, a Monday, and then a correction of the Friday's last family. */
    private static final List<String> TIMES = List.of(
            "2024-03-01T15:00:00Z",
            "2024-03-01T19:30:00Z",
            "2024-03-01T21:00:00Z",
            "2024-03-04T15:00:00Z",
            "2024-03-01T21:00:00Z");

    @TempDir
    private Path folder;

    private Path families;

    @BeforeEach
    void writeFamilies() throws IOException {
        List<String> lines = new ArrayList<>();
        for (String time : TIMES) {
            lines.add(FamilyJson.write(
                    FamilyJson.read(FlatCrude.json("CL", "CL", time)).withSequence(lines.size() + 1)));
        }
        lines.add(FlatCrude.json("=X,Y", "X", TIMES.get(0)));
        families = Files.write(folder.resolve("families.jsonl"), lines);
    }

    private CommandRun series(String options) {
        return CommandRun.of(Stream.concat(Stream.of("series", "--family", families), Stream.of(options.split(" ")))
                .toArray());
    }

    private static List<String> column(CommandRun run, int index) {
        assertThat(run.status()).as(run.err()).isZero();
        return run.out().lines().skip(1).map(line -> line.split(",", -1)[index]).toList();
    }

    @Test
    void thereIsARowForEachFamilyAndTenorInThatOrder() {
        CommandRun run = series("--product CL --tenors 3M,60d --to 2024-03-01T19:30:00Z");

        assertThat(run.out()).startsWith("time,product,sequence,tenor,future,put10,put25,atm,call25,call10,status,");
        assertThat(column(run, 2)).containsExactly("1", "1", "2", "2");
        assertThat(column(run, 3)).containsExactly("3M", "60d", "3M", "60d");
        assertThat(column(run, 5))
                .allSatisfy(vol -> assertThat(Double.parseDouble(vol)).isCloseTo(FlatCrude.SIGMA, within(1e-4)));
        assertThat(series("--tenors 60d").out()).contains(",\"'=X,Y\",1,60d,");
    }

    @ParameterizedTest
    @CsvSource({
        "--every 1d, 5 4",
        "--every 1w, 5 4",
        "--every 4h, 1 2 5 4",
        "--every close, 2 4",
        "--from 2024-03-04, 4",
        "--to 2024-03-01, 1 2 3 5"
    })
    void aPeriodGivesItsLastFamilyAndOfTwoTheCorrection(String options, String sequences) {
        assertThat(column(series("--product CL --tenors 60d " + options), 2)).containsExactly(sequences.split(" "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--tenors 3m | M (months)",
                "--tenors 30d,0d | above 0",
                "--every 0s | is not a period",
                "--product NG | whose products are [=X,Y, CL]",
                "--from 2025-01-01 | no family from 2025-01-01",
                "--from 2024-03-02 --to 2024-03-01 | is after --to",
                "--output out.xlsx | must end in .parquet or .csv"
            })
    void whatCannotBeDoneIsNamedAndPrintsNothing(String options, String cause) {
        CommandRun run = series(options);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void parquetHoldsWhatCsvDoesAndAFailedRunLeavesTheLastFile() throws IOException {
        Path output = folder.resolve("series.parquet");
        List<String> printed = series("--product CL --tenors 60d").out().lines().toList();
        assertThat(series("--product CL --tenors 60d --output " + output).status())
                .isZero();
        Files.writeString(families, Files.readString(families) + "{\"product\":\"CL\",\"asOf\":\"2024-");
        assertThat(series("--output " + output).err()).contains("families.jsonl:8: not JSON");

        List<List<String>> rows = new ArrayList<>();
        try (FileChannel file = FileChannel.open(output)) {
            ParquetRows.read(file, bytes -> {}, rows::add);
        }
        assertThat(rows).hasSameSizeAs(printed);
        List<String> cells = List.of(printed.get(1).split(",", -1));
        assertThat(String.join(",", rows.get(0))).isEqualTo(printed.get(0));
        assertThat(rows.get(1).subList(0, 4)).isEqualTo(cells.subList(0, 4));
        assertThat(rows.get(1).subList(10, 17)).containsExactly("OK", "UNKNOWN", "", "", "", "", "");
        assertThat(Double.parseDouble(rows.get(1).get(7))).isCloseTo(Double.parseDouble(cells.get(7)), within(1e-9));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("families.jsonl", "series.parquet");
    }
}
