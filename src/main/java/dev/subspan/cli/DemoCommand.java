package dev.subspan.cli;

import dev.subspan.config.UsageException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Runs the service on a simulated machine. */
@Command(name = "demo", description = "Runs the service on a simulated machine.")
final class DemoCommand implements Callable<Integer> {

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Override
    public Integer call() {
        throw new UsageException("demo is not built yet; its settings are " + shared.settings());
    }
}
