package dev.subspan.cli;

import dev.subspan.config.UsageException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Works on saved models. */
@Command(name = "model", description = "Works on saved models.")
final class ModelCommand implements Callable<Integer> {

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Override
    public Integer call() {
        throw new UsageException("model is not built yet; its settings are " + shared.settings());
    }
}
