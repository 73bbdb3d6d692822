package dev.subspan.cli;

import dev.subspan.codec.file.RowReader;
import dev.subspan.codec.record.Row;
import dev.subspan.config.InputSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.service.pipeline.input.StreamNames;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows how a file or a topic is read. */
@Command(
        name = "inspect",
        description =
                "Shows how a file or a topic is read: its form, streams, times, channels, what is left out, and the settings that pin all that.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan inspect historian.csv",
            "  subspan inspect plant.jsonl --stream-column machine",
            "  subspan inspect --topic subspan.samples --bootstrap kafka:9092"
        })
final class InspectCommand implements Callable<Integer> {

    @Parameters(paramLabel = "FILE", arity = "0..1", description = FileOptions.KINDS)
    @Nullable
    String file;

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Option(
            names = "--topic",
            paramLabel = "NAME",
            description = "Reads a topic's first records, in place of a file. Nothing is written or committed.")
    @Nullable
    String topic;

    @Option(names = "--latest", description = "Reads the topic's latest records.")
    boolean latest;

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "The cluster; by default the embedded broker of a `serve` on this machine.")
    @Nullable
    String bootstrap;

    @Option(
            names = "--stream-column",
            paramLabel = "C",
            description = "The column or field that names each row's stream.")
    @Nullable
    String streamColumn;

    @Option(
            names = "--rows",
            paramLabel = "N",
            description = "The most samples of a file, or records of a topic, to read; 20000.")
    int rows = 20_000;

    @Override
    public Integer call() {
        if ((file == null) == (topic == null)) {
            throw new UsageException("name a file, or give --topic" + (file == null ? "" : ", but not both"));
        } else if (rows < 1) {
            throw new UsageException("--rows must be above 0, but is " + rows);
        }
        fileOptions
                .addTo(shared)
                .flag("--bootstrap", KafkaSettings.BOOTSTRAP, bootstrap)
                .flag("--stream-column", InputSettings.STREAM_FIELD, streamColumn);
        Inspection found = new Inspection();
        try {
            if (file != null) {
                read(file, shared.settingsWithoutLogs(), found);
            } else if (topic != null) {
                new InspectedTopic(shared.settings(), found).read(topic, rows, latest);
            }
        } finally {
            // What came before a bad row helps to find its cause.
            System.out.print(found.text());
            System.out.flush();
        }
        return 0;
    }

    private void read(String name, Settings settings, Inspection found) {
        try (RowReader reader = RowReader.open(name, settings, found::note)) {
            try {
                Row row = reader.next();
                for (int count = 0; row != null && count < rows; count++) {
                    found.add(Objects.requireNonNullElse(row.stream(), StreamNames.DEFAULT), row.reading());
                    row = reader.next();
                }
                if (row != null) {
                    found.note("only the first " + rows + " were read; --rows reads more");
                }
            } finally {
                found.mapping(reader.mapping(found.channels()));
            }
        }
    }
}
