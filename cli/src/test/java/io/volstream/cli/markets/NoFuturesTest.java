package io.volstream.cli.markets;

import static io.volstream.cli.markets.RealMarketsTest.families;
import static io.volstream.cli.markets.RealMarketsTest.tidy;
import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.family.BlackSmile;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real feeds that give no futures, against what the exchange's own say. */
class NoFuturesTest {
    @Test
    void theCrashsImpliedFuturesAreNearTheirSettlements() throws IOException {
        Map<Instant, Map<String, Double>> settled = new HashMap<>();
        Snapshot.read(tidy("wti-futures.csv.gz")).forEach(day -> settled.put(day.time(), day.futures()));
        List<Double> misses = new ArrayList<>();

        for (Family family : families(tidy("wti-2020-crash.csv.gz"), "--rate", "0.005", "--max-expiry", "3y")) {
            for (Expiry expiry : family.currentLevel().expiries()) {
                Double future = settled.getOrDefault(family.asOf(), Map.of()).get(expiry.contract());
                if (future != null) {
                    misses.add(Math.abs(expiry.future() - future));
                }
            }
        }

        assertThat(misses).hasSizeGreaterThan(900);
        assertThat(Collections.max(misses)).isLessThan(0.25);
    }

    @Test
    void errorsAllowForAFutureThatThreePricesImply(@TempDir Path folder) throws IOException {
        Path whole = tidy("gas-2020-05.csv");
        String[] options = {"--rate", "0.003", "--max-expiry", "3y"};
        Map<String, Expiry> known = byDayAndExpiry(families(whole, options));
        List<Double> misses = new ArrayList<>();

        for (int seed = 1; seed <= 3; seed++) {
            Path thin = Files.write(folder.resolve("thin.csv"), threeOfEachChain(whole, new Random(seed)));
            byDayAndExpiry(families(thin, options)).forEach((key, expiry) -> {
                Expiry truth = known.get(key);
                if (truth != null && expiry.quality().status() == Status.OK) {
                    BlackSmile smile = expiry.quality().smile();
                    double miss = smile.volAt(truth.future())
                            - truth.quality().smile().volAt(truth.future());
                    misses.add(Math.abs(miss) / smile.errorAt(truth.future()));
                }
            });
        }

        assertThat(misses).hasSizeGreaterThan(300);
        assertThat(misses.stream().filter(miss -> miss < 2).count() / (double) misses.size())
                .isGreaterThan(0.9);
        assertThat(misses.stream().mapToDouble(miss -> miss).average().orElseThrow())
                .isGreaterThan(0.5);
    }

    private static List<String> threeOfEachChain(Path file, Random random) throws IOException {
        List<String> lines = Files.readAllLines(file);
        Map<String, List<String>> chains = new LinkedHashMap<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] row = line.split(",", -1);
            if (!row[4].equals("F")) {
                chains.computeIfAbsent(row[0] + row[2] + row[3], key -> new ArrayList<>())
                        .add(line);
            }
        }
        List<String> kept = new ArrayList<>(List.of(lines.get(0)));
        for (List<String> chain : chains.values()) {
            Collections.shuffle(chain, random);
            kept.addAll(chain.subList(0, Math.min(3, chain.size())));
        }
        return kept;
    }

    private static Map<String, Expiry> byDayAndExpiry(List<Family> families) {
        Map<String, Expiry> found = new LinkedHashMap<>();
        for (Family family : families) {
            family.currentLevel()
                    .expiries()
                    .forEach(one -> found.put(family.asOf() + one.contract() + one.expiry(), one));
        }
        return found;
    }
}
