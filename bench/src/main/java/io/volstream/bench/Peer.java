package io.volstream.bench;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.volstream.model.family.Sheet;
import io.volstream.model.pricing.Instrument;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/** QuantLib, in a Python process that works only while this one waits for it. */
final class Peer implements AutoCloseable {
    /** Andreasen-Huge's ways to calibrate, of which the first is QuantLib's default. */
    static final List<String> TYPES = List.of("Call", "CallPut");

    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private final Process python;
    private final Writer requests;
    private final BufferedReader answers;

    Peer() throws IOException {
        try (InputStream script = Objects.requireNonNull(Peer.class.getResourceAsStream("peer.py"))) {
            python = new ProcessBuilder(
                            System.getenv().getOrDefault("PYTHON", "/usr/bin/python3"),
                            "-c",
                            new String(script.readAllBytes(), StandardCharsets.UTF_8))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        }
        requests = python.outputWriter(StandardCharsets.UTF_8);
        answers = python.inputReader(StandardCharsets.UTF_8);
    }

    /** Returns the milliseconds that Andreasen-Huge takes to fit a day. */
    double timeFit(Day day) throws IOException {
        return 1000
                * fit(day, TYPES.get(0), unused -> List.of())
                        .required("seconds")
                        .asDouble();
    }

    /** Fits a day, and returns prices and local volatilities at some moneyness of each expiry, or an error. */
    JsonNode fit(Day day, String type, IntFunction<List<Double>> probes) throws IOException {
        List<Map<String, Object>> smiles = new ArrayList<>();
        for (Strip strip : day.strips()) {
            smiles.add(Map.of(
                    "days", strip.days(),
                    "strikes", strip.points().stream().map(strip::moneyness).toList(),
                    "stdevs", strip.points().stream().map(Strip.Point::stdev).toList(),
                    "probes", probes.apply(smiles.size())));
        }
        return ask(Map.of("do", "fit", "type", type, "smiles", smiles));
    }

    /** Returns the volatilities of American quotes, each given as its days, moneyness and price over the future. */
    JsonNode convert(List<List<Number>> quotes, double rate, String scheme, double accuracy) throws IOException {
        return ask(Map.of("do", "convert", "quotes", quotes, "rate", rate, "scheme", scheme, "accuracy", accuracy));
    }

    /** Prices an American put on a future of 1, given volatilities by strike and day, with twice as many nodes as steps. */
    JsonNode american(double strike, double rate, List<Integer> days, double[] strikes, double[][] vols, int steps)
            throws IOException {
        return ask(Map.of(
                "do",
                "american",
                "strike",
                strike,
                "rate",
                rate,
                "days",
                days,
                "strikes",
                strikes,
                "vols",
                vols,
                "steps",
                steps));
    }

    /** Prices an American put or a knock-out on a future of 1, by a plain solver that is no part of QuantLib. */
    double plainly(Sheet sheet, Instrument option, int days, double rate) throws IOException {
        Map<String, Object> request =
                new HashMap<>(Map.of("do", "plainly", "strike", option.strike(), "days", days, "rate", rate));
        request.put(
                "slices",
                sheet.slices().stream()
                        .map(slice -> Map.of("tau", slice.tau(), "y", slice.y(), "sigma", slice.sigma()))
                        .toList());
        if (option instanceof Instrument.Barrier barrier) {
            request.putAll(
                    Map.of("barrier", barrier.barrier(), "call", barrier.type().sign() > 0));
        }
        return ask(request).required("price").asDouble();
    }

    private JsonNode ask(Map<String, Object> request) throws IOException {
        requests.write(JSON.writeValueAsString(request) + "\n");
        requests.flush();
        String answer = answers.readLine();
        if (answer == null) {
            throw new IOException("QuantLib has stopped; install quantlib-python, or set PYTHON to a Python with it");
        }
        return JSON.readTree(answer);
    }

    @Override
    public void close() {
        python.destroy();
    }
}
