package io.volstream.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.volstream.model.kernel.american.EarlyExercise;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Turns American prices into volatilities, against QdFp with a root finder. */
final class AmericanBench {
    private AmericanBench() {}

    static void run(Path data) throws IOException {
        Day day = Day.wti(data).liquid();
        Table.head("Rate", "Method", "Quotes a second", "Worst error, bp", "Volstream is faster by");
        try (Peer peer = new Peer()) {
            compare(day, Day.RATE, peer);
            compare(day, 0.05, peer);
        }
    }

    private static void compare(Day day, double rate, Peer peer) throws IOException {
        List<List<Number>> quotes = new ArrayList<>();
        for (Strip strip : day.strips()) {
            for (Strip.Point point : strip.points()) {
                quotes.add(List.of(
                        strip.days(),
                        strip.moneyness(point),
                        point.quote().price() / strip.chain().future()));
            }
        }
        JsonNode truth = peer.convert(quotes, rate, "accurateScheme", 1e-8).required("vols");
        Sample ours = new Sample();
        Sample theirs = new Sample();
        double ourError = 0;
        double theirError = 0;
        for (int turn = 0; turn < 5; turn++) {
            for (int i = 0; i < 300; i++) {
                double[] vols = ours.time(() -> convert(day, rate));
                ourError = worst(quote -> vols[quote], truth);
            }
            JsonNode answer = peer.convert(quotes, rate, "fastScheme", 1e-4);
            theirs.add(1000 * answer.required("seconds").asDouble());
            theirError = worst(quote -> answer.get("vols").get(quote).asDouble(), truth);
        }
        Table.row(rate, "Volstream", 1000 * quotes.size() / ours.median(), ourError, "");
        Table.row(
                "", "QdFp, Brent", 1000 * quotes.size() / theirs.median(), theirError, theirs.median() / ours.median());
    }

    private static double[] convert(Day day, double rate) {
        double[] vols = new double[day.quotes()];
        int next = 0;
        for (Strip strip : day.strips()) {
            double tau = strip.days() / 365.0;
            EarlyExercise exercise = EarlyExercise.of(rate * tau);
            for (Strip.Point point : strip.points()) {
                double price = point.quote().price() / strip.chain().future();
                vols[next++] = exercise.impliedStdev(point.quote().type(), Math.log(strip.moneyness(point)), price)
                        / Math.sqrt(tau);
            }
        }
        return vols;
    }

    private static double worst(IntToDoubleFunction vol, JsonNode truth) {
        return IntStream.range(0, truth.size())
                .mapToDouble(quote -> 1e4
                        * Math.abs(vol.applyAsDouble(quote) - truth.get(quote).asDouble()))
                .max()
                .orElseThrow();
    }
}
