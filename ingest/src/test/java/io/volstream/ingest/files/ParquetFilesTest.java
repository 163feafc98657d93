package io.volstream.ingest.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.ingest.text.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files are DuckDB's, by parquet.sql. */
class ParquetFilesTest {
    @TempDir
    private Path folder;

    private static byte[] bytes(String name) throws IOException {
        try (InputStream in = ParquetFilesTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    private Reading read(byte[] content) throws IOException {
        return Reading.of(Files.write(folder.resolve("quotes"), content));
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd", "lz4", "gzip", "plain"})
    void aFileGivesTheEventsOfItsTwinInCsv(String kind) throws IOException {
        Reading parquet = read(bytes(kind + ".parquet"));

        assertThat(parquet.rows())
                .hasSize(60)
                .isEqualTo(read(bytes("quotes.csv")).rows());
        assertThat(parquet.rows().get(1)).contains("2024-03-01T19:30:00.250Z", "2024-04-17,C,71.125,2,2.1,");
    }

    @Test
    void itIsReadInAnArchiveToo() throws IOException {
        Path zip = folder.resolve("quotes.zip");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
            out.putNextEntry(new ZipEntry("part-0.parquet"));
            out.write(bytes("snappy.parquet"));
        }

        assertThat(Reading.of(zip).rows()).hasSize(60);
    }

    @ParameterizedTest
    @CsvSource({
        "brotli, is compressed with BROTLI; write it with snappy",
        "repeated, unpacks to over 100 times its size"
    })
    void whatIsBeyondTheLimitsIsNamed(String kind, String cause) {
        assertThatThrownBy(() -> read(bytes(kind + ".parquet")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aFileThatIsCutShortIsRefusedWhole() throws IOException {
        byte[] whole = bytes("snappy.parquet");
        for (int length : new int[] {5, 12, whole.length / 2, whole.length - 1}) {
            assertThatThrownBy(() -> read(Arrays.copyOf(whole, length)))
                    .isInstanceOf(InputException.class)
                    .hasMessageEndingWith("is a Parquet file that is damaged or cut short");
        }
    }

    @Test
    void anyDamageEndsInEventsOrInOneLine() throws IOException {
        Random random = new Random(1);
        int rounds = Integer.getInteger("volstream.fuzz", 300);
        int refused = 0;
        for (int round = 0; round < rounds; round++) {
            byte[] file =
                    bytes(List.of("plain", "snappy", "zstd", "lz4", "gzip").get(round % 5) + ".parquet");
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                int at = 5 + random.nextInt(file.length - 9);
                // A run of set bits makes a count as large as it can be.
                Arrays.fill(file, at, at + (round % 3 == 0 ? 4 : 0), (byte) 0xff);
                file[at + 3] = (byte) random.nextInt(round % 3 == 0 ? 8 : 256);
            }
            try {
                assertThat(read(file).events()).hasSizeLessThanOrEqualTo(60);
            } catch (InputException e) {
                assertThat(e.getMessage()).doesNotContain("Exception", "\n");
                refused++;
            }
        }
        assertThat(refused).isBetween(rounds / 10, rounds - 1);
    }
}
