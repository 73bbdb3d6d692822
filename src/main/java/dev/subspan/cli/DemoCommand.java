package dev.subspan.cli;

import dev.subspan.cli.demo.Feeder;
import dev.subspan.cli.demo.Fleet;
import dev.subspan.cli.demo.Machine;
import dev.subspan.cli.demo.Sandbox;
import dev.subspan.config.HttpSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.LogSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.service.Service;
import dev.subspan.solver.Preset;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the service on simulated machines. */
@Command(
        name = "demo",
        description = {
            "Runs the service on a few simulated machines, whose regimes switch, wear and fail.",
            "It takes free ports if the usual ones are busy, and keeps no data without --data-dir."
        },
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {"  subspan demo", "  subspan demo --preset tracking", "  subspan demo --rate 2000 --fail-at 100000"})
final class DemoCommand implements Callable<Integer> {

    private static final int FASTEST = 100_000;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description =
                    "Samples a second, 300 by default, or 10 for movement; for tracking, frames a second, 15 by default.")
    @Nullable
    Integer rate;

    @Option(names = "--fail-at", paramLabel = "N", description = "The sample at which the pump fails; 9000 by default.")
    long failAt = 9000;

    @Option(names = "--alone", description = "Only the pump that fails, without the rest of the fleet.")
    boolean alone;

    @Mixin
    ServeOptions options = new ServeOptions();

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Override
    public Integer call() {
        if (rate != null && (rate < 1 || rate > FASTEST)) {
            throw new UsageException("--rate must be from 1 to " + FASTEST + ", but is " + rate);
        }
        if (failAt < 0) {
            throw new UsageException("--fail-at must be 0 or more, but is " + failAt);
        }
        Settings given = options.settings(shared);
        if (!given.isSet(LogSettings.KAFKA_LEVEL)
                && given.get(KafkaSettings.BOOTSTRAP).isEmpty()) {
            given = given.with(LogSettings.KAFKA_LEVEL, LogSettings.Level.OFF);
            Logging.start(given);
        }
        Preset preset = given.get(ModelSettings.PRESET);
        boolean hasFleet = !alone
                && preset != Preset.TRACKING
                && !preset.isOfObjects()
                && given.get(ServiceSettings.SCOPE) == ServiceSettings.Scope.KEY;
        long seed = given.get(ModelSettings.SEED);
        Machine machine = switch (preset) {
            case TRACKING -> Machine.camera(seed);
            case MOVEMENT -> Machine.forklift("forklift-1", seed);
            default -> Machine.pump(seed, failAt);
        };
        Sandbox sandbox = Sandbox.around(hasFleet ? Fleet.addedTo(given) : given);
        Feeder feeder = new Feeder(machine, rate == null ? machine.usualRate() : rate, System.out);
        return ServeCommand.serve(
                sandbox.settings(), service -> begin(service, sandbox.settings(), feeder, hasFleet), () -> {
                    feeder.stop();
                    sandbox.remove();
                });
    }

    private static void begin(Service service, Settings settings, Feeder feeder, boolean hasFleet) {
        Messages.say(
                "open " + HttpSettings.localUrl(settings, service.httpPort()) + " to watch; Ctrl-C stops the demo");
        if (hasFleet) {
            Messages.say(Fleet.INTRODUCTION);
            feeder.add(new Fleet(settings.get(ModelSettings.SEED)), service.api());
        }
        feeder.start(settings, service.bootstrap());
    }
}
