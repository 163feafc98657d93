package io.volstream.ingest.catalogue;

import io.volstream.ingest.mapping.Mapping;
import io.volstream.ingest.settings.Setting;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Lines;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code key = value} lines of catalogue files under their {@code [kind name]} headings, each with its place. */
final class Entries {
    private static final Pattern HEADING =
            Pattern.compile("(?i)\\[\\s*(product|options|calendar|mapping)\\s+(\\S.*?)\\s*]");
    private static final Map<String, List<String>> KEYS = Map.of(
            "product",
            List.of(
                    "name",
                    "unit",
                    "exchange",
                    "symbols",
                    "globex",
                    "strikes",
                    "tick",
                    "dollars-below",
                    "lot",
                    "style",
                    "margined",
                    "time",
                    "expiry-time",
                    "calendar",
                    "option-months",
                    "maturity-effect",
                    "residual",
                    "last-trade",
                    "option-expiry"),
            "options",
            List.of(
                    "product",
                    "symbols",
                    "globex",
                    "style",
                    "expiry",
                    "strike-divisor",
                    "globex-divisor",
                    "new-crop",
                    "months-before-crop",
                    "spread-months"),
            "calendar",
            List.of("holidays", "closed"),
            "mapping",
            Mapping.KEYS);

    private final List<Section> sections = new ArrayList<>();

    /** Reads a file over what was read before. */
    void read(String file, Lines lines) {
        Section section = null;
        for (String raw = lines.next(); raw != null; raw = lines.next()) {
            String line = raw.replaceAll("\\p{Zs}", " ")
                    .replaceFirst("(^|\\s)#.*", "")
                    .strip();
            Matcher heading = HEADING.matcher(line);
            int equals = line.indexOf('=');
            if (heading.matches()) {
                section = section(
                        heading.group(1).toLowerCase(Locale.ROOT),
                        heading.group(2),
                        new Value(file, lines.number(), ""));
            } else if (section != null && equals > 0) {
                section.put(
                        line.substring(0, equals).strip().toLowerCase(Locale.ROOT),
                        new Value(
                                file,
                                lines.number(),
                                line.substring(equals + 1).strip().replaceFirst("^([\"'])(.*)\\1$", "$2")));
            } else if (!line.isEmpty()) {
                throw new InputException(
                        file,
                        lines.number(),
                        "expected [product NAME], [options NAME], [calendar NAME], [mapping NAME] or key = value");
            }
        }
    }

    /** Returns the sections of a kind, in the order of their first headings. */
    List<Section> all(String kind) {
        return sections.stream().filter(section -> section.kind().equals(kind)).toList();
    }

    private Section section(String kind, String name, Value heading) {
        for (Section section : all(kind)) {
            if (section.name().equalsIgnoreCase(name)) {
                return section;
            }
        }
        Section section = new Section(kind, name, heading, new HashMap<>());
        sections.add(section);
        return section;
    }

    /** Returns what was read from files other than one, as the text of a catalogue in an order of its own. */
    String textApartFrom(String file) {
        StringBuilder text = new StringBuilder();
        for (Section section : sections) {
            Map<String, Value> added = new TreeMap<>(section.values());
            added.values().removeIf(value -> value.file().equals(file));
            if (!added.isEmpty() || !section.heading().file().equals(file)) {
                text.append("[" + section.kind() + " " + section.name() + "]\n");
                added.forEach((key, value) -> text.append(key + " = \"" + value.text() + "\"\n"));
            }
        }
        return text.toString();
    }

    record Value(String file, long line, String text) {
        InputException fault(String cause) {
            return new InputException(file, line, cause);
        }
    }

    record Section(String kind, String name, Value heading, Map<String, Value> values) implements Mapping.Keys {
        private void put(String key, Value value) {
            List<String> known = Objects.requireNonNull(KEYS.get(kind));
            boolean product = kind.equals("product");
            if (!known.contains(key) && !(product && Setting.find(key).isPresent())) {
                throw value.fault("'" + key + "' is not one of the keys " + String.join(", ", known)
                        + (product ? ", nor a calibration option" : ""));
            }
            values.put(key, value);
        }

        @Override
        public <T> Optional<T> find(String key, Function<String, T> reader) {
            Value value = values.get(key);
            if (value == null || value.text().isEmpty()) {
                return Optional.empty();
            }
            try {
                return Optional.of(reader.apply(value.text()));
            } catch (IllegalArgumentException | DateTimeException e) {
                throw value.fault(key + ": " + e.getMessage());
            }
        }

        <T> T get(String key, Function<String, T> reader) {
            return find(key, reader)
                    .orElseThrow(() -> heading.fault("[" + kind + " " + name + "] needs '" + key + "'"));
        }
    }
}
