package io.volstream.ops.embedded;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** The part of Confluent's schema registry API that Avro clients use. Its schemas outlast a restart. */
public final class EmbeddedRegistry implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LARGEST_BODY = 1 << 20;
    private static final Pattern LOCAL = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1)(:\\d+)?");

    private final Subjects subjects;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private EmbeddedRegistry(Subjects subjects, HttpServer server) {
        this.subjects = subjects;
        this.server = server;
    }

    /**
     * Starts a registry on a port, or on any for 0.
     *
     * @throws BindException if the port is taken
     */
    public static EmbeddedRegistry start(Path directory, int port) throws IOException {
        Subjects subjects = new Subjects(Files.createDirectories(directory).resolve("schemas.json"));
        Loopback.claim(port, "the schema registry");
        HttpServer server = HttpServer.create(Loopback.address(port), 0);
        EmbeddedRegistry registry = new EmbeddedRegistry(subjects, server);
        server.createContext("/", registry::serve);
        server.setExecutor(registry.threads);
        server.start();
        return registry;
    }

    /** Returns the registry's URL. */
    public String url() {
        return "http://" + Loopback.HOST + ":" + server.getAddress().getPort();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = 200;
            Object answer;
            try {
                answer = answer(exchange);
            } catch (RegistryError e) {
                status = e.status();
                answer = Map.of("error_code", e.code, "message", String.valueOf(e.getMessage()));
            } catch (IOException e) {
                status = 500;
                answer = Map.of("error_code", 50001, "message", "Error in the backend data store: " + e);
            }
            byte[] body = JSON.writeValueAsBytes(answer);
            exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Object answer(HttpExchange exchange) throws IOException {
        // A web page can reach loopback too, but not without showing its own origin or host name.
        String host = Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "localhost");
        if (exchange.getRequestHeaders().containsKey("Origin")
                || !LOCAL.matcher(host).matches()) {
            throw new RegistryError(403, "This registry answers only programs on its own machine");
        }
        List<String> path = Arrays.stream(exchange.getRequestURI().getRawPath().split("/"))
                .filter(part -> !part.isEmpty())
                .map(part -> URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8))
                .toList();
        boolean check = !path.isEmpty() && path.get(0).equals("compatibility");
        List<String> rest = check ? path.subList(1, path.size()) : path;
        String subject = rest.size() > 1 ? rest.get(1) : Subjects.GLOBAL;
        String last = path.isEmpty() ? "" : path.get(path.size() - 1);
        return switch (exchange.getRequestMethod() + (check ? " /compatibility/" : " /") + shape(rest)) {
            case "GET /" -> Map.of();
            case "GET /schemas/*" -> schemaTypes(last);
            case "GET /schemas/*/id" -> {
                String schema = subject.equals("guids") ? subjects.schemaOf(last) : subjects.schema(id(subject, last));
                yield Map.of("schema", schema, "guid", Subjects.guidOf(schema));
            }
            case "GET /subjects" -> subjects.names();
            case "GET /subjects/*/versions" ->
                subjects.versions(subject).stream()
                        .map(Subjects.Version::version)
                        .toList();
            case "GET /subjects/*/versions/*" -> subjects.version(subject, last);
            case "POST /subjects/*" -> subjects.lookUp(subject, schema(exchange));
            case "POST /subjects/*/versions" -> subjects.register(subject, schema(exchange));
            case "POST /compatibility/subjects/*/versions/*" ->
                Map.of(
                        "is_compatible",
                        subjects.isCompatible(
                                subject,
                                schema(exchange),
                                subjects.version(subject, last).schema()));
            case "GET /config", "GET /config/*" -> Map.of("compatibilityLevel", subjects.level(subject));
            case "PUT /config", "PUT /config/*" -> {
                subjects.setLevel(
                        subject, body(exchange).path("compatibility").asText().toUpperCase(Locale.ROOT));
                yield Map.of("compatibility", subjects.level(subject));
            }
            default -> throw notFound();
        };
    }

    /** Returns a path with its names and numbers replaced. */
    private static String shape(List<String> path) {
        return IntStream.range(0, path.size())
                .mapToObj(i -> i % 2 == 1 ? "*" : i == 2 && path.get(0).equals("schemas") ? "id" : path.get(i))
                .collect(Collectors.joining("/"));
    }

    private static List<String> schemaTypes(String word) {
        if (!word.equals("types")) {
            throw notFound();
        }
        return List.of("AVRO");
    }

    private static int id(String word, String number) {
        if (!word.equals("ids") || !number.matches("[0-9]{1,10}")) {
            throw notFound();
        }
        return (int) Math.min(Long.parseLong(number), Integer.MAX_VALUE);
    }

    private static RegistryError notFound() {
        return new RegistryError(404, "HTTP 404 Not Found");
    }

    /** Returns a request's schema with those that it refers to written into it, so that it stands alone. */
    private Schema schema(HttpExchange exchange) throws IOException {
        JsonNode body = body(exchange);
        if (!body.path("schemaType").asText("AVRO").equals("AVRO")) {
            throw new RegistryError(42201, "This registry takes only Avro schemas");
        }
        Map<String, Schema> types = new HashMap<>();
        for (JsonNode reference : body.path("references")) {
            Schema.Parser parser = new Schema.Parser();
            parser.parse(subjects.version(
                            reference.path("subject").asText(),
                            reference.path("version").asText())
                    .schema());
            types.putAll(parser.getTypes());
        }
        return Subjects.parse(
                new Schema.Parser().addTypes(types.values()),
                body.path("schema").asText());
    }

    private static JsonNode body(HttpExchange exchange) throws IOException {
        byte[] bytes = exchange.getRequestBody().readNBytes(LARGEST_BODY + 1);
        if (bytes.length > LARGEST_BODY) {
            throw new RegistryError(413, "The request is over 1 MiB");
        }
        try {
            return JSON.readTree(bytes);
        } catch (JsonProcessingException e) {
            throw new RegistryError(400, "The request is not JSON");
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
