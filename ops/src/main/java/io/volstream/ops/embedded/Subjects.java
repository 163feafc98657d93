package io.volstream.ops.embedded;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.volstream.schemas.avro.AvroSerde;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** The embedded registry's schemas, subjects and rules, kept in one file. Thread-safe. */
final class Subjects {
    /** The subject whose rule holds for those that have none. */
    static final String GLOBAL = "";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int FORMAT = 1;
    private static final Pattern LEVEL = Pattern.compile("NONE|(BACKWARD|FORWARD|FULL)(_TRANSITIVE)?");

    /** What the file holds. A schema's id and a subject's versions count from 1. */
    record Saved(int version, List<String> schemas, Map<String, List<Integer>> subjects, Map<String, String> levels) {}

    /** One version of a subject, as the API shows it. */
    record Version(String subject, int version, int id, String guid, String schema) {}

    private final Path file;
    private Saved saved;

    Subjects(Path file) throws IOException {
        this.file = file;
        try {
            saved = Files.exists(file)
                    ? JSON.readValue(file.toFile(), Saved.class)
                    : new Saved(FORMAT, List.of(), Map.of(), Map.of(GLOBAL, "BACKWARD"));
        } catch (JsonProcessingException e) {
            throw new IOException(file + " is damaged: " + e.getOriginalMessage(), e);
        }
        if (saved.version() != FORMAT) {
            throw new IOException(
                    file + " has format version " + saved.version() + ", and this release reads " + FORMAT);
        }
    }

    synchronized List<String> names() {
        return saved.subjects().keySet().stream().sorted().toList();
    }

    synchronized String schema(int id) {
        if (id < 1 || id > saved.schemas().size()) {
            throw new RegistryError(40403, "Schema " + id + " not found");
        }
        return saved.schemas().get(id - 1);
    }

    synchronized String schemaOf(String guid) {
        return saved.schemas().stream()
                .filter(schema -> guidOf(schema).equalsIgnoreCase(guid))
                .findFirst()
                .orElseThrow(() -> new RegistryError(40403, "Schema " + guid + " not found"));
    }

    /** Returns a digest of the text, so that schemas that were stored without a GUID have one too. */
    static String guidOf(String schema) {
        return UUID.nameUUIDFromBytes(schema.getBytes(StandardCharsets.UTF_8)).toString();
    }

    synchronized List<Version> versions(String subject) {
        List<Integer> ids = saved.subjects().get(subject);
        if (ids == null) {
            throw new RegistryError(40401, "Subject '" + subject + "' not found.");
        }
        return IntStream.range(0, ids.size())
                .mapToObj(i -> new Version(subject, i + 1, ids.get(i), guidOf(schema(ids.get(i))), schema(ids.get(i))))
                .toList();
    }

    synchronized Version version(String subject, String version) {
        List<Version> versions = versions(subject);
        if (version.equals("latest") || version.equals("-1")) {
            // A serializer that is told to use the latest drops the fields that it lacks, so a feed's own never is.
            return Collections.max(
                    versions,
                    Comparator.comparingInt((Version one) -> AvroSerde.revisionOfEvents(parse(one.schema())))
                            .thenComparingInt(Version::version));
        }
        if (!version.matches("[1-9][0-9]{0,8}")) {
            throw new RegistryError(42202, "The version must be a positive integer or 'latest'");
        }
        if (Integer.parseInt(version) > versions.size()) {
            throw new RegistryError(40402, "Version " + version + " not found.");
        }
        return versions.get(Integer.parseInt(version) - 1);
    }

    synchronized Version lookUp(String subject, Schema schema) {
        return versions(subject).stream()
                .filter(version -> version.schema().equals(schema.toString()))
                .findFirst()
                .orElseThrow(() -> new RegistryError(40403, "Schema not found"));
    }

    /** Returns a schema's version, after adding it to the subject if it is new there and the subject's rule allows it. */
    synchronized Version register(String subject, Schema schema) throws IOException {
        List<String> schemas = new ArrayList<>(saved.schemas());
        if (!schemas.contains(schema.toString())) {
            schemas.add(schema.toString());
        }
        int id = schemas.indexOf(schema.toString()) + 1;
        List<Integer> ids = new ArrayList<>(saved.subjects().getOrDefault(subject, List.of()));
        if (!ids.contains(id)) {
            List<Integer> earlier =
                    level(subject).endsWith("_TRANSITIVE") ? ids : ids.subList(Math.max(ids.size() - 1, 0), ids.size());
            if (!earlier.stream().allMatch(old -> isCompatible(subject, schema, schema(old)))) {
                throw new RegistryError(
                        409,
                        "Schema being registered is incompatible with an earlier schema for subject \"" + subject
                                + "\"");
            }
            ids.add(id);
            Map<String, List<Integer>> subjects = new TreeMap<>(saved.subjects());
            subjects.put(subject, ids);
            save(new Saved(FORMAT, schemas, subjects, saved.levels()));
        }
        return lookUp(subject, schema);
    }

    synchronized boolean isCompatible(String subject, Schema schema, String earlier) {
        String level = level(subject);
        Schema old = parse(earlier);
        return level.equals("NONE")
                || ((level.startsWith("FORWARD") || reads(schema, old))
                        && (level.startsWith("BACKWARD") || reads(old, schema)));
    }

    private static boolean reads(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                        .getType()
                == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
    }

    synchronized String level(String subject) {
        return saved.levels().getOrDefault(subject, saved.levels().getOrDefault(GLOBAL, "BACKWARD"));
    }

    synchronized void setLevel(String subject, String level) throws IOException {
        if (!LEVEL.matcher(level).matches()) {
            throw new RegistryError(42203, "Invalid compatibility level");
        }
        Map<String, String> levels = new TreeMap<>(saved.levels());
        levels.put(subject, level);
        save(new Saved(FORMAT, saved.schemas(), saved.subjects(), levels));
    }

    private static Schema parse(String text) {
        return parse(new Schema.Parser(), text);
    }

    static Schema parse(Schema.Parser parser, String text) {
        try {
            return parser.parse(text);
        } catch (RuntimeException e) {
            throw new RegistryError(42201, "Invalid schema: " + e.getMessage());
        }
    }

    /** An id is on disk before any record can carry it. */
    private void save(Saved next) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.write(draft, JSON.writeValueAsBytes(next));
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        saved = next;
    }
}
