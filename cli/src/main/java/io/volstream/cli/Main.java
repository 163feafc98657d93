package io.volstream.cli;

import io.volstream.cli.calibrate.CalibrateCommand;
import io.volstream.cli.client.HistoryCommand;
import io.volstream.cli.client.IngestCommand;
import io.volstream.cli.client.ReplayCommand;
import io.volstream.cli.client.ResetCommand;
import io.volstream.cli.client.TailCommand;
import io.volstream.cli.client.TopicsCommand;
import io.volstream.cli.console.CommandFailure;
import io.volstream.cli.console.ErrorMessages;
import io.volstream.cli.console.StandardOutput;
import io.volstream.cli.options.DurationConverter;
import io.volstream.cli.price.ExportCommand;
import io.volstream.cli.price.PriceCommand;
import io.volstream.cli.research.BacktestCommand;
import io.volstream.cli.research.ReproduceCommand;
import io.volstream.cli.research.SimulateCommand;
import io.volstream.cli.risk.RiskCommand;
import io.volstream.cli.series.SeriesCommand;
import io.volstream.cli.serve.DemoCommand;
import io.volstream.cli.serve.ServeCommand;
import io.volstream.cli.serve.UpCommand;
import java.io.FileDescriptor;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/**
 * The {@code volstream} command. A subcommand writes results to its {@link CommandLine#getOut()} and all else to its
 * {@link CommandLine#getErr()}, and throws {@link CommandFailure} to end with one line and an exit status.
 */
@Command(
        name = "volstream",
        description = "Keeps local-volatility surfaces of commodity futures calibrated while quotes tick.",
        synopsisSubcommandLabel = "COMMAND",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 110)
public final class Main {
    private Main() {}

    /** Returns the subcommands in the order of the help. */
    private static List<Class<?>> commands() {
        List<Class<?>> commands = new ArrayList<>();
        commands.add(DemoCommand.class);
        commands.add(CalibrateCommand.class);
        commands.add(UpCommand.class);
        commands.add(ServeCommand.class);
        commands.add(IngestCommand.class);
        commands.add(TailCommand.class);
        commands.add(HistoryCommand.class);
        commands.add(ReplayCommand.class);
        commands.add(ResetCommand.class);
        commands.add(TopicsCommand.class);
        commands.add(SimulateCommand.class);
        commands.add(PriceCommand.class);
        commands.add(RiskCommand.class);
        commands.add(ExportCommand.class);
        commands.add(SeriesCommand.class);
        commands.add(BacktestCommand.class);
        commands.add(ReproduceCommand.class);
        return commands;
    }

    /** Runs a command and ends the process with its exit status. */
    public static void main(String[] args) {
        System.exit(run(StandardOutput.of(FileDescriptor.out), StandardOutput.of(FileDescriptor.err), args));
    }

    /** Runs a command, and returns 0 if it is done, 2 for bad input or usage and 1 for any other failure. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        try {
            CommandLine commandLine = commandLine(args).setOut(out).setErr(err);
            if (args.length == 0) {
                commandLine.usage(err);
                return CommandFailure.BAD_INPUT;
            }
            return commandLine.execute(args);
        } catch (OutOfMemoryError e) {
            err.println("volstream: out of memory; allow more with JAVA_OPTS, as in JAVA_OPTS=-Xmx4g");
            return CommandFailure.OTHER;
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static CommandLine commandLine(String[] args) {
        // Inspecting a command loads every class that it mentions, so only the one that will run is inspected.
        List<Class<?>> named = commands().stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        CommandLine commandLine = new CommandLine(new Main());
        (named.isEmpty() ? commands() : named).forEach(commandLine::addSubcommand);
        return commandLine
                .registerConverter(Duration.class, new DurationConverter())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(ErrorMessages::ofUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> ErrorMessages.ofFailure(failure, command));
    }

    /** Reads the version from the jar's manifest. */
    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"volstream " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
