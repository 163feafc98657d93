package io.volstream.cli.client;

import io.volstream.cli.console.CommandFailure;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.text.Stamp;
import io.volstream.ingest.text.Stamps;
import io.volstream.ops.history.FamilyHistory;
import io.volstream.ops.replay.Replay;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a range of the quotes topic, as a picocli mixin. */
public final class ReplayOptions {
    @Option(
            order = 3,
            names = "--from",
            paramLabel = "INSTANT",
            description = "The event time to start at, as in 2024-03-01T14:00:00Z (default: the oldest).")
    private @Nullable String from;

    @Option(
            order = 4,
            names = "--to",
            paramLabel = "INSTANT",
            description = "The last event time; a date means the end of that day in UTC (default: the newest).")
    private @Nullable String to;

    @Option(
            order = 5,
            names = "--warm-up",
            paramLabel = "TIME",
            description = "Also calibrates this much before --from, without showing it (default: 0).")
    private Duration warmUp = Duration.ZERO;

    @Option(
            order = 2,
            names = "--resume",
            description = "Starts from the state that the service had at --from, and so gives the live families.")
    private boolean resume;

    /** Returns whether it starts from the service's state. */
    public boolean resumes() {
        return resume;
    }

    /** Returns the time of the first family to show. */
    public Instant from() {
        return from == null ? Instant.MIN : stamp("--from", from).instant(ZoneOffset.UTC);
    }

    /** Returns the replay of the range and its warm-up, for some products or all, given how it would resume. */
    public Replay replay(Settings settings, Set<String> products, Replay.Start resumed) {
        String end = to;
        Instant last = end == null ? Instant.MAX : CommandFailure.checked(() -> FamilyHistory.timeOf("--to", end));
        if (last.isBefore(from())) {
            throw CommandFailure.badInput("--to is before --from");
        }
        return new Replay(
                settings,
                from == null ? Instant.MIN : from().minus(warmUp),
                last,
                products,
                resume ? resumed : Replay.Start.EMPTY);
    }

    private static Stamp stamp(String option, String text) {
        return CommandFailure.checked(() -> Stamps.parse(option, text, null));
    }
}
