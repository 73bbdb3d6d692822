package dev.subspan.cli;

import dev.subspan.config.LogSettings;
import dev.subspan.config.UsageException;
import dev.subspan.kafka.SetupException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The program. It exits with 0 for success, 2 for bad usage or input, and 1 otherwise. */
@Command(
        name = "subspan",
        description = "Clusters live sensor and tracking data by subspace.",
        synopsisSubcommandLabel = "COMMAND",
        versionProvider = Main.Version.class,
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan demo",
            "  subspan example pump > pump.csv",
            "  subspan replay pump.csv > regimes.csv",
            "  subspan serve --bootstrap kafka:9092",
            "  subspan replay --help"
        })
public final class Main {

    private static final List<String> COMMANDS = List.of(
            "demo", "example", "serve", "send", "replay", "segment", "cluster", "inspect", "model", "backup",
            "restore");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] args) {
        Logging.silenceUntilStarted();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            if (failure instanceof OutOfMemoryError) {
                // Another thread may be waiting for this one.
                Runtime.getRuntime().halt(outOfMemory());
            }
            LoggerFactory.getLogger(Main.class).error("thread {} has failed", thread.getName(), failure);
        });
        System.exit(run(args));
    }

    /** Runs a command in this process, on the current {@code System.in}, {@code out} and {@code err}. */
    static int run(String... args) {
        Messages.use(LogSettings.Format.TEXT);
        CommandLine line = withCommands(args.length == 0 ? "" : args[0])
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setOut(new PrintWriter(System.out, true, Charset.defaultCharset()))
                .setErr(new PrintWriter(System.err, true, Charset.defaultCharset()))
                .setParameterExceptionHandler((e, arguments) -> badUsage(e))
                .setExecutionExceptionHandler((e, command, parsed) -> failed(e));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError e) {
            return outOfMemory();
        }
    }

    private static int outOfMemory() {
        Messages.fail("out of memory; give Java more, for example with JAVA_OPTS=-Xmx8g");
        return 1;
    }

    /** Reading a command's annotations takes time, so only the one that is named gets read. */
    private static CommandLine withCommands(String first) {
        CommandLine line = new CommandLine(new Main());
        for (String name : COMMANDS.contains(first) ? List.of(first) : COMMANDS) {
            line.addSubcommand(
                    switch (name) {
                        case "demo" -> new DemoCommand();
                        case "example" -> new ExampleCommand();
                        case "serve" -> new ServeCommand();
                        case "send" -> new SendCommand();
                        case "replay" -> new ReplayCommand();
                        case "inspect" -> new InspectCommand();
                        case "segment" -> new SegmentCommand();
                        case "cluster" -> new ClusterCommand();
                        case "backup" -> new BackupCommand();
                        case "restore" -> new RestoreCommand();
                        default -> new ModelCommand();
                    });
        }
        return line;
    }

    private static int badUsage(ParameterException e) {
        List<String> near = e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        String command = e.getCommandLine().getCommandSpec().qualifiedName();
        boolean bare = e.getCommandLine().getParent() == null
                && String.valueOf(e.getMessage()).startsWith("Missing");
        Messages.fail((bare ? "name a command: " + String.join(", ", COMMANDS) : e.getMessage())
                + (near.isEmpty() ? "; see '" + command + " --help'" : "; did you mean " + near.get(0) + "?"));
        return 2;
    }

    private static int failed(Exception e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof StandardOutput.Closed) {
                return 1;
            } else if (cause instanceof OutOfMemoryError) {
                return outOfMemory();
            } else if (cause instanceof UsageException || cause instanceof SetupException) {
                Messages.fail(String.valueOf(cause.getMessage()));
                return 2;
            }
        }
        if (e instanceof UncheckedIOException io) {
            Messages.fail(String.valueOf(io.getMessage()));
        } else {
            Messages.crash(e);
        }
        return 1;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"subspan " + (version == null ? "(unpackaged)" : version)};
        }
    }
}
