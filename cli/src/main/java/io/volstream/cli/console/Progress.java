package io.volstream.cli.console;

import java.io.Console;
import java.io.PrintWriter;
import java.time.Duration;

/** A progress bar on the last line of a terminal, with messages printed above it. Elsewhere only the messages show. */
public final class Progress implements AutoCloseable {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 100_000_000;

    /** Often enough to see that a long run lives, and seldom enough for a log. */
    private static final long LINE_NANOS = Duration.ofSeconds(15).toNanos();

    private final PrintWriter err;
    private final boolean visible;
    private final long start = System.nanoTime();
    private long drawnAt = start - REDRAW_NANOS;
    private String doing = "calibrating";
    private String drawn = "";
    private boolean lines;
    private long saidAt = Long.MIN_VALUE;

    public Progress(PrintWriter err, boolean visible) {
        this.err = err;
        this.visible = visible;
        draw("reading");
    }

    /** Returns the progress of a run that may take hours, which has a line now and then where it has no bar. */
    public static Progress barOrLines(PrintWriter err, boolean bar) {
        Progress progress = new Progress(err, bar);
        progress.lines = !bar;
        return progress;
    }

    /** Returns whether standard error is a terminal. Java cannot tell once output is redirected, so launchers say. */
    public static boolean isTerminal() {
        String said = System.getProperty("volstream.terminal");
        return said == null ? hasConsole() : Boolean.parseBoolean(said);
    }

    /** Returns whether standard input and output are both a terminal. */
    @SuppressWarnings("SystemConsoleNull")
    public static boolean hasConsole() {
        Console console = System.console();
        try {
            // From Java 22 there may be a console without a terminal, and a method that tells.
            return console != null
                    && (Runtime.version().feature() < 22
                            || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    /** Shows the share of the work that is done. */
    public synchronized void show(double share) {
        long now = System.nanoTime();
        saidAt = saidAt == Long.MIN_VALUE ? now : saidAt;
        if (lines && now - saidAt >= LINE_NANOS) {
            saidAt = now;
            say((int) (100 * Math.min(share, 1)) + "% done after "
                    + Duration.ofNanos(now - start).toSeconds() + " s");
        }
        if (visible && now - drawnAt >= REDRAW_NANOS) {
            drawnAt = now;
            int filled = (int) (WIDTH * Math.min(share, 1));
            draw(doing + " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] "
                    + (int) (100 * Math.min(share, 1)) + "% after "
                    + Duration.ofNanos(now - start).toSeconds() + " s");
        }
    }

    /** Names the work in the bar, which is calibrating by default. */
    public void doing(String work) {
        doing = work;
    }

    /** Prints a message on a line of its own. */
    public void say(String message) {
        String bar = drawn;
        draw("");
        ErrorMessages.print(err, message);
        draw(bar);
    }

    /** Wipes the bar. */
    public void wipe() {
        draw("");
    }

    @Override
    public void close() {
        wipe();
    }

    private void draw(String text) {
        if (visible && !text.equals(drawn)) {
            err.print("\r" + " ".repeat(drawn.length()) + "\r" + text);
            err.flush();
            drawn = text;
        }
    }
}
