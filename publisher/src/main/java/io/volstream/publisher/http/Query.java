package io.volstream.publisher.http;

import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A request's query parameters. A misspelt one is refused, since ignoring it would answer another question. */
final class Query {
    /** The header that tells of a doubt about an answer. */
    static final String WARNING = "Volstream-Warning";

    private final Context request;
    private final Map<String, List<String>> parameters;

    Query(Context request, String... known) {
        this.request = request;
        parameters = request.queryParamMap();
        check(parameters, List.of(known));
    }

    /** Refuses a request that has any parameter. */
    static void none(Context request) {
        check(request.queryParamMap(), List.of());
    }

    private static void check(Map<String, List<String>> parameters, List<String> known) {
        parameters.forEach((name, values) -> {
            if (!name.isEmpty() && !known.contains(name)) {
                throw HttpFailure.badRequest("unknown parameter '" + name + "'; this route takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
            }
            if (values.size() > 1) {
                throw HttpFailure.badRequest("the parameter '" + name + "' is given more than once");
            }
        });
    }

    Optional<String> find(String name) {
        return parameters.getOrDefault(name, List.of()).stream().findFirst();
    }

    String text(String name) {
        return find(name).orElseThrow(() -> HttpFailure.badRequest("the parameter '" + name + "' is missing"));
    }

    boolean flag(String name) {
        String value = find(name).orElse("false");
        if (!value.equals("true") && !value.equals("false")) {
            throw HttpFailure.badRequest(name + " must be true or false, not '" + value + "'");
        }
        return value.equals("true");
    }

    Optional<Double> findNumber(String name) {
        return find(name).map(value -> number(name, value));
    }

    Optional<Long> findCount(String name) {
        return find(name).map(text -> {
            if (!text.matches("\\d{1,18}")) {
                throw HttpFailure.badRequest(name + " must be a whole number, not '" + text + "'");
            }
            return Long.parseLong(text);
        });
    }

    /** Returns numbers that are separated by commas. */
    Optional<List<Double>> findNumbers(String name) {
        return find(name)
                .map(values -> Stream.of(values.split(",", -1))
                        .map(value -> number(name, value))
                        .toList());
    }

    /** Returns a time as it was written. An offset's plus arrives as a space unless it was escaped. */
    Optional<String> findTime(String name) {
        return find(name).map(text -> text.replaceFirst("(T[\\d:.]+) (?=\\d)", "$1+"));
    }

    boolean wantsCsv() {
        String format = find("format").orElse("json");
        if (!format.equals("json") && !format.equals("csv")) {
            throw HttpFailure.badRequest("format must be json or csv, not '" + format + "'");
        }
        return format.equals("csv");
    }

    /** Adds a doubt to the answer's header, which takes printable ASCII only. */
    void warn(String doubt) {
        String earlier = request.res().getHeader(WARNING);
        request.header(WARNING, (earlier == null ? "" : earlier + "; ") + doubt.replaceAll("[^ -~]", "?"));
    }

    private static double number(String name, String text) {
        if (!text.matches("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?")
                || !Double.isFinite(Double.parseDouble(text))) {
            throw HttpFailure.badRequest(name + " must be a finite number, not '" + text + "'");
        }
        return Double.parseDouble(text);
    }
}
