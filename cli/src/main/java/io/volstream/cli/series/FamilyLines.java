package io.volstream.cli.series;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.TextFile;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.publisher.series.Series.Candidate;
import io.volstream.schemas.json.FamilyJson;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Every family of a file of JSON lines. Of each only the product and the time are read, until it is asked for. */
final class FamilyLines {
    private static final JsonFactory JSON = new JsonFactory();

    private FamilyLines() {}

    static void read(Path path, Consumer<Candidate> visitor) {
        long number = 1;
        try (TextFile file = TextFile.open(path, StandardCharsets.UTF_8)) {
            BufferedReader in = new BufferedReader(file.reader(), 1 << 16);
            for (String line = in.readLine(); line != null; line = in.readLine(), number++) {
                String text = Cells.trim(line);
                if (!text.isEmpty()) {
                    visitor.accept(new Line(file.name(), number, text).candidate());
                }
            }
        } catch (IOException e) {
            throw new InputException(path.toString(), number, "is damaged or cut short from here on");
        }
    }

    private static final class Line implements Supplier<Family> {
        private final String file;
        private final long number;
        private final String text;
        private @Nullable Family family;

        Line(String file, long number, String text) {
            this.file = file;
            this.number = number;
            this.text = text;
        }

        Candidate candidate() {
            String product = null;
            String asOf = null;
            try (JsonParser json = JSON.createParser(text)) {
                boolean object = json.nextToken() == JsonToken.START_OBJECT;
                while (object && (product == null || asOf == null) && json.nextToken() == JsonToken.FIELD_NAME) {
                    switch (json.currentName()) {
                        case "product" -> product = json.nextTextValue();
                        case "asOf" -> asOf = json.nextTextValue();
                        default -> json.nextToken();
                    }
                    json.skipChildren();
                }
                return product == null || asOf == null
                        ? Candidate.of(get())
                        : new Candidate(product, Instant.parse(asOf), this);
            } catch (IOException | DateTimeException e) {
                // The whole reader names the fault.
                return Candidate.of(get());
            }
        }

        @Override
        public Family get() {
            if (family == null) {
                try {
                    Family read = FamilyJson.read(text);
                    // Refuses futures and discounts that nothing can be priced on.
                    VolatilitySurface.of(read);
                    family = read;
                } catch (IllegalArgumentException e) {
                    throw new InputException(file, number, String.valueOf(e.getMessage()));
                }
            }
            return family;
        }
    }
}
