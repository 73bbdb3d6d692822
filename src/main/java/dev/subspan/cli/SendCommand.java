package dev.subspan.cli;

import dev.subspan.codec.file.Batch;
import dev.subspan.codec.file.BatchReader;
import dev.subspan.config.InputSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.Topic;
import dev.subspan.kafka.Topics;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Publishes a file's rows as samples. */
@Command(
        name = "send",
        description = "Publishes a file's rows as samples, each with its row number as its id.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan send pump.csv --key pump-7",
            "  subspan send pump.csv --key pump-7 --rate 25 --bootstrap kafka:9092",
            "  subspan send plant.csv.gz --stream-column machine --ignore-columns shift"
        })
final class SendCommand implements Callable<Integer> {

    @Parameters(paramLabel = "FILE", description = FileOptions.KINDS)
    String file = "-";

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "The cluster; by default the embedded broker of a `serve` on this machine.")
    @Nullable
    String bootstrap;

    @Option(names = "--key", paramLabel = "NAME", description = "The stream; without it, the stream `default`.")
    @Nullable
    String key;

    @Option(names = "--stream-column", paramLabel = "C", description = "Takes each row's key from C.")
    @Nullable
    String streamColumn;

    @Option(names = "--rate", paramLabel = "N", description = "Rows a second; as fast as can be when left out.")
    double rate = Double.POSITIVE_INFINITY;

    @Option(
            names = "--partitioner",
            paramLabel = "HASH",
            description = "How a key picks its partition: murmur2 like Java producers (the default), or crc32 like kcat"
                    + " and librdkafka. Match the stream's other producers, or it spans two partitions.")
    Sender.Hash partitioner = Sender.Hash.MURMUR2;

    @Override
    public Integer call() throws InterruptedException {
        // With more in flight, a topic that is still being made can refuse the first batch and take the second.
        shared.assignments.add(0, "kafka.producer.max.in.flight.requests.per.connection=1");
        Settings settings = fileOptions
                .addTo(shared)
                .flag("--bootstrap", KafkaSettings.BOOTSTRAP, bootstrap)
                .flag("--stream-column", InputSettings.STREAM_FIELD, streamColumn)
                .settings();
        if (!(rate > 0)) {
            throw new UsageException("--rate must be above 0, but is " + rate);
        }
        String given = settings.get(KafkaSettings.BOOTSTRAP);
        Clients clients =
                new Clients(settings, given.isEmpty() ? "127.0.0.1:" + settings.get(KafkaSettings.BROKER_PORT) : given);
        try (BatchReader reader = BatchReader.start(file, settings, Messages::say)) {
            // A bad file is told of before the wait for a broker.
            Batch first = reader.next();
            Topic topic = Topics.ensureSamples(settings, clients);
            boolean ownIds = !settings.get(InputSettings.ID_FIELD).isBlank();
            try (Sender sender = new Sender(clients, topic, key, partitioner, ownIds, rate);
                    ProgressBar bar = new ProgressBar()) {
                try {
                    for (Batch batch = first; batch != null; batch = reader.next()) {
                        for (int index : batch.order()) {
                            sender.send(batch, index);
                            bar.step(sender::describe, reader.progress());
                        }
                    }
                } catch (UsageException e) {
                    sender.finish();
                    throw new UsageException(e.getMessage() + " (" + sender.describe() + " before it)", e);
                }
                sender.finish();
                Messages.say(sender.describe() + " to " + topic.name());
            }
        }
        return 0;
    }
}
