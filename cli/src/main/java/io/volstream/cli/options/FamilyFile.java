package io.volstream.cli.options;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.TextFile;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.schemas.json.FamilyJson;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file of families, one a line. A day's are too many to parse them all, so lines are chosen by their first fields. */
public final class FamilyFile implements AutoCloseable {
    private static final Pattern PRODUCT = Pattern.compile("\"product\"\\s*:\\s*\"(?:[^\"\\\\]++|\\\\.)*+\"");
    private static final Pattern AS_OF = Pattern.compile("\"asOf\"\\s*:\\s*\"([^\"]*)\"");

    private final TextFile text;

    FamilyFile(Path path) {
        text = TextFile.open(path, StandardCharsets.UTF_8);
    }

    /** Returns each product's last family, in the order of the file. */
    Map<String, Family> latest() throws IOException {
        return latest(line -> true);
    }

    /** Returns the last family of a product that is dated at or before a time. */
    public Optional<Family> findAt(String product, Instant time) throws IOException {
        return Optional.ofNullable(latest(line -> {
                    Matcher asOf = AS_OF.matcher(line);
                    try {
                        return asOf.find() && !Instant.parse(asOf.group(1)).isAfter(time);
                    } catch (DateTimeException noFamily) {
                        return false;
                    }
                })
                .get(product));
    }

    /** Gives a consumer each product's last family of each day in UTC. Where days are out of order, it may get others too. */
    public void forEachClose(Consumer<Family> consumer) throws IOException {
        Map<String, Map.Entry<String, Line>> open = new LinkedHashMap<>();
        BufferedReader in = new BufferedReader(text.reader());
        long number = 1;
        for (String line = in.readLine(); line != null; line = in.readLine(), number++) {
            Matcher name = PRODUCT.matcher(line);
            Matcher asOf = AS_OF.matcher(line);
            if (name.find() && asOf.find()) {
                String day = asOf.group(1).replaceFirst("T.*", "");
                Map.Entry<String, Line> last = open.put(name.group(), Map.entry(day, new Line(line, number)));
                if (last != null && !last.getKey().equals(day)) {
                    consumer.accept(parse(last.getValue()));
                }
            } else if (!Cells.trim(line).isEmpty()) {
                consumer.accept(parse(new Line(line, number)));
            }
        }
        open.values().forEach(last -> consumer.accept(parse(last.getValue())));
    }

    private Map<String, Family> latest(Predicate<String> wanted) throws IOException {
        Map<String, Line> lines = new LinkedHashMap<>();
        BufferedReader in = new BufferedReader(text.reader());
        long number = 1;
        for (String line = in.readLine(); line != null; line = in.readLine(), number++) {
            if (!Cells.trim(line).isEmpty() && wanted.test(line)) {
                Matcher name = PRODUCT.matcher(line);
                String key = name.find() ? name.group() : "";
                // A line of no product matters only as the last, where it is a family cut short.
                lines.remove("");
                lines.remove(key);
                lines.put(key, new Line(line, number));
            }
        }
        Map<String, Family> latest = new LinkedHashMap<>();
        for (Line line : lines.values()) {
            Family family = parse(line);
            latest.remove(family.product());
            latest.put(family.product(), family);
        }
        return latest;
    }

    private Family parse(Line line) {
        try {
            Family family = FamilyJson.read(Cells.trim(line.text()));
            // Refuses futures and discounts that nothing can be priced on.
            VolatilitySurface.of(family);
            return family;
        } catch (IllegalArgumentException e) {
            throw new InputException(text.name(), line.number(), String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void close() {
        text.close();
    }

    private record Line(String text, long number) {}
}
