package io.volstream.schemas.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Speaks Confluent's REST protocol, remembers every answer that cannot change, and retries through outages. */
public final class RegistryClient implements SchemaRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryClient.class);

    /** The registry's own code for "no such schema". Nothing else may turn a record into a dead letter. */
    private static final int NO_SCHEMA = 40403;

    /** More schemas than any record is built of. It bounds the requests that one record can cause. */
    private static final int MOST_REFERENCES = 100;

    private record Registration(String subject, Schema schema) {}

    private final RegistryCalls calls;
    private final boolean autoRegister;
    private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();
    private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();

    private RegistryClient(RegistrySettings settings) {
        calls = new RegistryCalls(settings);
        autoRegister = settings.autoRegister();
    }

    /** Returns a client, which connects when it is first used. */
    public static RegistryClient of(RegistrySettings settings) {
        return new RegistryClient(settings);
    }

    /** Returns a client of the registry at a URL, with default settings. */
    public static RegistryClient of(String url) {
        return of(RegistrySettings.of(url));
    }

    @Override
    public int idOf(String subject, Schema schema) {
        Registration registration = new Registration(subject, schema);
        Integer known = ids.get(registration);
        if (known != null) {
            return known;
        }
        JsonNode id = (autoRegister ? post(pathOf(subject) + "/versions", schema) : lookUp(subject, schema)).path("id");
        if (!id.isInt()) {
            throw new RegistryException(200, calls.name() + " gave no id for " + subject);
        }
        ids.put(registration, id.intValue());
        schemas.put(id.intValue(), schema);
        return id.intValue();
    }

    /** Some registries, such as Apicurio, find a schema only by its very text. Their versions are compared here. */
    private JsonNode lookUp(String subject, Schema schema) {
        try {
            return post(pathOf(subject), schema);
        } catch (RegistryException e) {
            if (!e.isAbsence()) {
                throw e;
            }
            for (JsonNode number : calls.probe(pathOf(subject) + "/versions")) {
                JsonNode version = calls.get(pathOf(subject) + "/versions/" + number.asInt());
                if (parse(version).filter(schema::equals).isPresent()) {
                    return version;
                }
            }
            throw new RegistryException(
                    404,
                    e.code(),
                    e.getMessage() + "; register this release's " + schema.getName() + ".avsc under " + subject);
        }
    }

    /**
     * Lets writers register schemas of their own under a subject, whose reader judges each record itself. Under a
     * registry's usual rule, a feed's narrower schema would be refused, or would keep out our next one.
     *
     * <p>It acts only before our schema is first registered there, and never on a rule that is the subject's own.
     */
    public void openToWriters(String subject, Schema ours) {
        if (!autoRegister) {
            return;
        }
        String rule = pathOf(subject).replaceFirst("subjects", "config");
        try {
            lookUp(subject, ours);
        } catch (RegistryException notYet) {
            if (notYet.isTransient()) {
                throw notYet;
            }
            try {
                JsonNode own = calls.probe(rule);
                if (own.isMissingNode() || own.equals(calls.probe("/config"))) {
                    idOrNothing(subject, ours);
                    calls.call(
                            "PUT",
                            rule,
                            JsonNodeFactory.instance.objectNode().put("compatibility", "NONE"),
                            Duration.ZERO);
                }
            } catch (RegistryException e) {
                // Apicurio answers 404 where there is no rule to lift.
                if (e.status() != 404) {
                    LOG.warn("Feeds may be unable to register their own schemas under {}: {}", subject, e.getMessage());
                }
            }
        }
    }

    /**
     * Returns what a subject's latest version lacks of our schema, if it lacks a field. A serializer that is told to use
     * the latest version would drop those in silence. The registry is asked once, with no patience.
     */
    public Optional<String> findFieldsLostToLatest(String subject, Schema ours) {
        JsonNode latest = calls.call("GET", pathOf(subject) + "/versions/latest", null, Duration.ZERO);
        return parse(latest)
                .filter(theirs -> theirs.getType() == Schema.Type.RECORD)
                .map(theirs -> ours.getFields().stream()
                        .map(Schema.Field::name)
                        .filter(name -> theirs.getField(name) == null)
                        .collect(Collectors.joining(", ")))
                .filter(lost -> !lost.isEmpty());
    }

    /** Some registries keep a rule only for a subject that exists, and one that refuses our schema does exist. */
    private void idOrNothing(String subject, Schema schema) {
        try {
            idOf(subject, schema);
        } catch (RegistryException e) {
            LOG.debug("{} does not take our schema yet", subject, e);
        }
    }

    private JsonNode post(String path, Schema schema) {
        return calls.call("POST", path, JsonNodeFactory.instance.objectNode().put("schema", schema.toString()));
    }

    @Override
    public Optional<Schema> findSchema(int id) {
        Schema known = schemas.get(id);
        if (known != null || id < 0) {
            return Optional.ofNullable(known);
        }
        JsonNode answer;
        try {
            answer = calls.get("/schemas/ids/" + id);
        } catch (RegistryException e) {
            if (e.code() == NO_SCHEMA) {
                return Optional.empty();
            }
            throw e;
        }
        if (!answer.hasNonNull("schema")) {
            throw new RegistryException(200, calls.name() + " gave no schema for id " + id);
        }
        Optional<Schema> schema = parse(answer);
        schema.ifPresent(found -> schemas.put(id, found));
        return schema;
    }

    /** An older registry lacks the route, so its 404 counts only between two answers that show it to be there. */
    @Override
    public Optional<Schema> findSchema(UUID guid) {
        calls.get("/subjects");
        JsonNode answer = calls.probe("/schemas/guids/" + guid);
        if (answer.isMissingNode()) {
            calls.get("/subjects");
            answer = calls.probe("/schemas/guids/" + guid);
        }
        return answer.isMissingNode() ? Optional.empty() : parse(answer);
    }

    /** Returns the schema in an answer, or nothing if it is not Avro or refers to what the registry lacks. */
    private Optional<Schema> parse(JsonNode answer) {
        if (!answer.path("schemaType").asText("AVRO").equals("AVRO")) {
            return Optional.empty();
        }
        try {
            return Optional.of(parse(answer, new Schema.Parser().setValidateDefaults(false), new HashSet<>()));
        } catch (RegistryException e) {
            if (e.isAbsence()) {
                return Optional.empty();
            }
            throw e;
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }

    private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> read) {
        for (JsonNode reference : answer.path("references")) {
            String path = pathOf(reference.path("subject").asText()) + "/versions/"
                    + reference.path("version").asInt();
            if (read.size() < MOST_REFERENCES && read.add(path)) {
                parse(calls.get(path), parser, read);
            }
        }
        return parser.parse(answer.path("schema").asText());
    }

    private static String pathOf(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
