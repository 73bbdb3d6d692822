package dev.subspan.cli;

import dev.subspan.config.UsageException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Solves each file whole. */
@Command(name = "cluster", description = "Solves each file whole.")
final class ClusterCommand implements Callable<Integer> {

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Override
    public Integer call() {
        throw new UsageException("cluster is not built yet; its settings are " + shared.settings());
    }
}
