package io.volstream.cli.research;

import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.StandardOutput;
import io.volstream.ingest.text.Stamps;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.research.simulation.SimulatedMarket;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code simulate} command. */
@Command(name = "simulate", description = "Prints invented crude and gas markets in the tidy layout.")
public final class SimulateCommand implements Callable<Integer> {
    private static final Instant LATEST = Instant.parse("2198-01-01T00:00:00Z");

    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--market", paramLabel = "NAME", description = "crude, gas or both (default: both).")
    private Markets markets = Markets.BOTH;

    @Option(names = "--ticks", paramLabel = "N", description = "How many times each market is quoted (default: 60).")
    private int ticks = 60;

    @Option(names = "--step", paramLabel = "TIME", description = "The time between ticks (default: 1s).")
    private Duration step = Duration.ofSeconds(1);

    @Option(
            names = "--start",
            paramLabel = "INSTANT",
            description = "The time of the first tick (default: 2024-09-03T14:00:00Z).")
    private String start = "2024-09-03T14:00:00Z";

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "The flat rate in the prices; give calibrate the same (default: 0).")
    private double rate;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same file (default: 1).")
    private long seed = 1;

    @Option(
            names = "--sparse",
            description =
                    "After the first tick, quotes options at random and at very different rates, as a live feed does."
                            + " Adds an option of the same day, and a far month with two strikes.")
    private boolean sparse;

    @Override
    public Integer call() throws IOException {
        Instant first;
        List<SimulatedMarket> chosen;
        try {
            first = Stamps.parse("--start", start, null).instant(ZoneOffset.UTC);
            chosen = switch (markets) {
                case CRUDE -> List.of(SimulatedMarket.crude(seed, rate));
                case GAS -> List.of(SimulatedMarket.gas(seed, rate));
                case BOTH -> List.of(SimulatedMarket.crude(seed, rate), SimulatedMarket.gas(seed, rate));
            };
        } catch (IllegalArgumentException e) {
            throw CommandFailure.badInput(String.valueOf(e.getMessage()));
        }
        if (sparse) {
            chosen = chosen.stream()
                    .map(market -> market.sparse().withHardExpiries())
                    .toList();
        }
        if (ticks < 1
                || step.isZero()
                || (ticks - 1.0) * step.toMillis()
                        > Duration.between(first, LATEST).toMillis()) {
            throw CommandFailure.badInput(
                    "--ticks and --step must be positive, and the last tick before the year 2198");
        }
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        TidyWriter tidy = new TidyWriter(out);
        for (int tick = 0; tick < ticks; tick++) {
            for (SimulatedMarket market : chosen) {
                market.tick(first.plus(step.multipliedBy(tick))).forEach(tidy::write);
            }
            tidy.flush();
            StandardOutput.check(out);
        }
        return 0;
    }

    private enum Markets {
        CRUDE,
        GAS,
        BOTH
    }
}
