package dev.subspan.cli;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.kafka.SetupException;
import dev.subspan.service.Service;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Runs the service until a signal stops it. */
@Command(
        name = "serve",
        description = "Runs the service: samples in from Kafka, cluster assignments out.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan serve",
            "  subspan serve --bootstrap kafka:9092 --set topics.prefix=pumps",
            "  subspan serve --config subspan.yaml --set model.scope=topic"
        })
final class ServeCommand implements Callable<Integer> {

    private static final Duration EVER = Duration.ofDays(36_500);

    @Mixin
    ServeOptions options = new ServeOptions();

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Override
    public Integer call() {
        return serve(options.settings(shared), service -> {});
    }

    /** Blocks while the service runs, and returns the exit status. The action must not block. */
    static int serve(Settings settings, Consumer<Service> whenReady) {
        return serve(settings, whenReady, () -> {});
    }

    /** The last action runs after the service has stopped, even when a signal stopped it. */
    static int serve(Settings settings, Consumer<Service> whenReady, Runnable afterwards) {
        Logger log = LoggerFactory.getLogger(Service.class);
        var running = new CompletableFuture<Service>();
        Thread hook = new Thread(() -> stopOnSignal(running, log, afterwards), "subspan-stop");
        Runtime.getRuntime().addShutdownHook(hook);
        try (Service service = Service.start(settings)) {
            running.complete(service);
            if (service.awaitReady(EVER)) {
                log.info(
                        "ready: samples on {} at {}, answers on {}, dashboard at {}",
                        KafkaSettings.topic(settings, KafkaSettings.SAMPLES),
                        service.bootstrap(),
                        KafkaSettings.topic(settings, KafkaSettings.ASSIGNMENTS),
                        HttpSettings.localUrl(settings, service.httpPort()));
                whenReady.accept(service);
            }
            Throwable failure = service.awaitStop();
            if (failure instanceof RuntimeException exception) {
                throw exception;
            } else if (failure instanceof Error error) {
                throw error;
            }
            return 0;
        } catch (SetupException e) {
            throw new UsageException(String.valueOf(e.getMessage()), e);
        } finally {
            if (remove(hook)) {
                afterwards.run();
            }
        }
    }

    /** A signal during the start finds nothing to commit, and ends the process as it would any other. */
    private static void stopOnSignal(CompletableFuture<Service> running, Logger log, Runnable afterwards) {
        if (running.isDone()) {
            log.info("stopping");
            running.join().close();
            afterwards.run();
            // A stop that was asked for is a success; the JVM would give 128 plus the signal's number.
            Runtime.getRuntime().halt(0);
        }
    }

    private static boolean remove(Thread hook) {
        try {
            return Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyRunning) {
            return false;
        }
    }
}
