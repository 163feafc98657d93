package io.volstream.cli.options;

import io.volstream.cli.console.CommandFailure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands that fit several products at once, as a picocli mixin. */
public final class ThreadsOption {
    @Option(
            order = 19,
            names = "--threads",
            paramLabel = "N",
            description = "How many products are fitted at once; it changes no result (default: one for each core).")
    private @Nullable Integer threads;

    /** Returns the number that was given, or that of the cores. */
    public int threads() {
        return threadsOr(Runtime.getRuntime().availableProcessors());
    }

    /** Returns the number that was given, or another. */
    public int threadsOr(int byDefault) {
        if (threads != null && (threads < 1 || threads > 1024)) {
            throw CommandFailure.badInput("there must be 1 to 1,024 threads, not " + threads);
        }
        return threads == null ? byDefault : threads;
    }
}
