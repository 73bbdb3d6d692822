package dev.subspan.cli;

import dev.subspan.config.UsageException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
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
            "  subspan replay pump.csv > regimes.csv",
            "  subspan serve --bootstrap kafka:9092",
            "  subspan replay --help"
        },
        subcommands = {DemoCommand.class, ServeCommand.class, ClusterCommand.class, ModelCommand.class})
public final class Main {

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
        System.exit(run(args));
    }

    /** Runs a command in this process, on the current {@code System.in}, {@code out} and {@code err}. */
    static int run(String... args) {
        CommandLine line = new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setErr(new PrintWriter(System.err, true, java.nio.charset.Charset.defaultCharset()))
                .setParameterExceptionHandler((e, arguments) -> badUsage(e))
                .setExecutionExceptionHandler((e, command, parsed) -> failed(e));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError e) {
            Messages.say("out of memory; give Java more, for example with JAVA_OPTS=-Xmx8g");
            return 1;
        }
    }

    private static int badUsage(ParameterException e) {
        List<String> near = e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        String command = e.getCommandLine().getCommandSpec().qualifiedName();
        Messages.say(e.getMessage()
                + (near.isEmpty() ? "; see '" + command + " --help'" : "; did you mean " + near.get(0) + "?"));
        return 2;
    }

    private static int failed(Exception e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof UsageException) {
                Messages.say(String.valueOf(cause.getMessage()));
                return 2;
            }
        }
        if (e instanceof UncheckedIOException io) {
            Messages.say(String.valueOf(io.getMessage()));
        } else {
            Messages.say("failed: " + e);
            e.printStackTrace(System.err);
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
