package dev.subspan.cli;

import dev.subspan.config.UsageException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Runs the service. */
@Command(name = "serve", description = "Runs the service.")
final class ServeCommand implements Callable<Integer> {

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Override
    public Integer call() {
        throw new UsageException("serve is not built yet; its settings are " + shared.settings());
    }
}
