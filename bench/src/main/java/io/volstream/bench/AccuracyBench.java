package io.volstream.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.Method;
import io.volstream.model.family.Family;
import io.volstream.model.kernel.black.Black;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Fits two strikes in three with each method, and scores it on those, on the others and on its roughness. */
final class AccuracyBench {
    /** A fitted model's value at one quote of one expiry, both by their index. */
    private interface Probe {
        double at(int expiry, int quote);
    }

    private AccuracyBench() {}

    static void run(Path data) throws IOException {
        Table.head("Market", "Method", "Fit, ms", "RMS fitted, bp", "RMS left out, bp", "No volatility", "Roughness");
        try (Peer peer = new Peer()) {
            compare("WTI", Day.wti(data).liquid(), peer);
            compare("Gas", Day.gas(data, 3).liquid(), peer);
        }
    }

    private static boolean isLeftOut(Strip strip, int quote) {
        return quote % 3 == 1 && quote < strip.points().size() - 1;
    }

    private static void compare(String market, Day day, Peer peer) throws IOException {
        Day fitted = day.map(strip -> strip.only(quote -> !isLeftOut(strip, quote)));
        for (Method method : Method.values()) {
            CalibrationSettings settings = CalibrationSettings.defaults().withMethod(method);
            Sample times = new Sample();
            Family family;
            do {
                family = Desk.cold(fitted.surface(), settings, times);
            } while (times.size() * times.mean() < 3000);
            VolatilitySurface surface = VolatilitySurface.of(family);
            List<Smile> smiles = day.strips().stream()
                    .map(strip -> surface.smile(
                            strip.chain().contract(), strip.chain().expiry()))
                    .toList();
            Probe strike = (e, q) -> day.strips().get(e).points().get(q).quote().strike();
            score(
                    market,
                    method == Method.TUNED ? "Volstream" : "`--method paper`",
                    times.median(),
                    day,
                    (e, q) -> smiles.get(e).price(typeOf(day, e, q), strike.at(e, q))
                            / smiles.get(e).discount()
                            / day.strips().get(e).chain().future(),
                    (e, q) -> smiles.get(e).localVol(strike.at(e, q)));
        }
        for (String type : Peer.TYPES) {
            JsonNode answer = peer.fit(
                    fitted,
                    type,
                    e -> day.strips().get(e).points().stream()
                            .map(day.strips().get(e)::moneyness)
                            .toList());
            if (answer.has("error")) {
                Table.row(
                        market,
                        "QuantLib, " + type,
                        "fails: " + answer.get("error").asText(),
                        "",
                        "",
                        "",
                        "");
                continue;
            }
            score(
                    market,
                    "QuantLib, " + type,
                    1000 * answer.required("seconds").asDouble(),
                    day,
                    (e, q) -> answer.get("prices").get(e).get(q).asDouble(),
                    (e, q) -> answer.get("sigmas").get(e).get(q).asDouble());
        }
    }

    private static OptionType typeOf(Day day, int expiry, int quote) {
        return day.strips().get(expiry).points().get(quote).quote().type();
    }

    /** Takes undiscounted prices over the future. Roughness is the median expiry's total variation of log sigma. */
    private static void score(String market, String method, double millis, Day day, Probe price, Probe sigma) {
        Sample fitted = new Sample();
        Sample leftOut = new Sample();
        Sample roughness = new Sample();
        int lost = 0;
        for (int e = 0; e < day.strips().size(); e++) {
            Strip strip = day.strips().get(e);
            double variation = 0;
            for (int q = 0; q < strip.points().size(); q++) {
                Strip.Point point = strip.points().get(q);
                double stdev = Black.impliedStdev(Math.log(strip.moneyness(point)), price.at(e, q));
                if (Double.isFinite(stdev)) {
                    (isLeftOut(strip, q) ? leftOut : fitted)
                            .add(1e4 * (stdev - point.stdev()) / Math.sqrt(strip.tau()));
                } else {
                    lost++;
                }
                variation += q == 0 ? 0 : Math.abs(Math.log(sigma.at(e, q) / sigma.at(e, q - 1)));
            }
            roughness.add(variation);
        }
        Table.row(market, method, millis, fitted.rms(), leftOut.rms(), lost, roughness.median());
    }
}
