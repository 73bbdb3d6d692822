package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.SeededStreams;
import dev.subspan.kafka.Summary;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import dev.subspan.service.http.Http;
import dev.subspan.service.share.Publication;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Imported models, and the partitions that their samples come to. */
class ImportTest {

    private static final Feed FEED = Feed.of(1, 3000);
    private static final int STREAMS = 4;

    /** The head of a chunk in the directory. */
    private static final int CHUNK_HEAD_BYTES = 45;

    @AutoClose
    final Rig rig = new Rig("topics.partitions=2");

    @ParameterizedTest(name = "{0} instances")
    @ValueSource(ints = {1, 2})
    void anImportedStreamsHomeIsWhereItsFirstSampleComes(int instances) throws Exception {
        List<Service> all = start(instances);
        Http http = new Http(all.get(0).httpPort());
        byte[] file = modelWhoseRegimesAre("taught");
        Map<String, Integer> homes = new HashMap<>();
        for (int s = 0; s < STREAMS; s++) {
            String name = "pump-" + s;
            assertThat(put(http, name, file, false)).isEqualTo(200);
            int first = http.get("/api/streams/" + name).json().get("partition").asInt();
            homes.put(name, s == 0 ? first : 1 - first);
        }
        homes.forEach((name, partition) -> rig.send(partition, name, FEED.rows(2500, 3000)));

        List<Assignment> answers = rig.answers(STREAMS * 500);
        assertThat(answers.stream().filter(each -> "taught".equals(each.name())))
                .hasSizeGreaterThan(STREAMS * 450);
        // Any instance lists the samples of all.
        until(() -> http.get("/api/streams")
                .json()
                .valueStream()
                .allMatch(stream -> stream.get("samples").asInt() == 3000
                        && stream.get("partition").asInt()
                                == homes.get(stream.get("name").asText())));
        assertThat(http.get("/api/streams").json()).hasSize(STREAMS);
        assertThat(rig.read("runs", 0)).isEmpty();
        until(() -> compacted("directory").keySet().stream().noneMatch(key -> key.startsWith("moved/")));
        homes.forEach((name, home) -> assertThat(compacted("state").keySet())
                .filteredOn(key -> key.endsWith("/" + name))
                .isNotEmpty()
                .allMatch(key -> key.startsWith(home + "/")));
    }

    /** The keys are the stored format. */
    @Test
    void aMoveThatACrashCutShortAtAnyStepIsFinished() {
        Topics topics = Topics.ensure(rig.settings(), new Clients(rig.settings(), rig.kafka.bootstrap()));
        byte[] file = modelWhoseRegimesAre("taught");
        for (int step = 0; step < STREAMS; step++) {
            String name = "pump-" + step;
            ProducerRecord<byte[], byte[]> checkpoint = SeededStreams.records(
                            topics, name, 0, file, new Summary(0, 4, 2500, 4, false))
                    .get(0);
            List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
            if (step < 3) {
                records.add(inDirectory("home/0/imported-" + step, TestKafka.bytes(name)));
            }
            records.add(inDirectory("home/1/" + step, TestKafka.bytes(name)));
            if (step < 2) {
                records.add(checkpoint);
            }
            if (step > 0) {
                records.add(inDirectory("moved/0/" + name, checkpoint.value()));
            }
            rig.kafka.send(records);
            rig.send(1, name, FEED.rows(2500, 2600));
        }
        Service service = rig.start();

        assertThat(rig.answers(STREAMS * 100).stream().filter(each -> "taught".equals(each.name())))
                .hasSizeGreaterThan(STREAMS * 85);
        assertThat(get(service.api().streams()))
                .hasSize(STREAMS)
                .allMatch(stream -> stream.partition() == 1 && stream.samples() == 2600);
        until(() -> compacted("directory").keySet().stream().noneMatch(key -> key.matches("moved/.*|home/0/.*")));
    }

    @Test
    void followersLoseAReplacedModelBeforeItsImportCommitsAndHaveTheNewOneBeforeItIsAnswered() throws Exception {
        List<Service> both = start(2);
        Http http = new Http(both.get(0).httpPort());
        assertThat(put(http, "pump", modelWhoseRegimesAre("old"), false)).isEqualTo(200);
        rig.send(0, "pump", FEED.rows(2500, 2600));
        rig.answers(100);
        rig.send(1, "pump", FEED.rows(2600, 2700));
        rig.answers(200);

        assertThat(put(http, "pump", modelWhoseRegimesAre("new"), true)).isEqualTo(200);

        List<String> published = rig.read("directory", 0).stream()
                .filter(record -> TestKafka.text(record.key()).equals("model/0/pump"))
                .map(record -> nameIn(record.value()))
                .distinct()
                .toList();
        assertThat(published).containsExactly("old", "withdrawn", "new");
        rig.send(1, "pump", FEED.rows(2700, 3000));
        assertThat(rig.answers(500).stream().filter(each -> each.row() >= 2700).map(Assignment::name))
                .contains("new")
                .doesNotContain("old");
    }

    @Test
    void aFileThatUnpacksToMoreThanTheHeapTakesIsRefusedUnread() throws Exception {
        var file = new ByteArrayOutputStream();
        file.write(new byte[ModelFile.HEAD_BYTES]);
        try (var packed = new DeflaterOutputStream(file, new Deflater(1))) {
            for (long bytes = 0; bytes <= Runtime.getRuntime().maxMemory() / 16; bytes += 1 << 20) {
                packed.write(new byte[1 << 20]);
            }
        }
        var body = HttpRequest.BodyPublishers.ofByteArray(ModelFile.withHead(file.toByteArray(), ModelFile.FORMAT));
        Service service = rig.start();

        assertThat(new Http(service.httpPort())
                        .send("PUT", "/api/streams/huge/model", body)
                        .refusal())
                .startsWith("409")
                .contains("unpacked", "heap");
        assertThat(get(service.api().streams())).isEmpty();
    }

    private ProducerRecord<byte[], byte[]> inDirectory(String key, byte[] value) {
        return new ProducerRecord<>(rig.topic("directory"), TestKafka.bytes(key), value);
    }

    private List<Service> start(int instances) {
        List<Service> all = IntStream.range(0, instances)
                .mapToObj(i -> rig.start("service.instance=i" + i))
                .toList();
        until(() -> all.stream()
                .map(each -> each.api().status())
                .allMatch(status -> status.ready() && status.partitions().size() == 2 / instances));
        return all;
    }

    private static int put(Http http, String stream, byte[] file, boolean replace) throws Exception {
        String path = "/api/streams/" + stream + "/model?replace=" + replace;
        return http.send("PUT", path, HttpRequest.BodyPublishers.ofByteArray(file))
                .status();
    }

    private static byte[] modelWhoseRegimesAre(String name) {
        StreamModel model = StreamModel.create(Run.DEFAULTS);
        model.acceptAndSolve(
                Arrays.stream(FEED.data().rows(), 0, 2500).map(Sample::of).toList());
        model.view().clusters().forEach(regime -> model.name(regime.id(), name));
        return ModelFile.encode(model.state());
    }

    private static String nameIn(byte[] chunk) {
        try {
            byte[] file =
                    Cbor.decode(chunk, CHUNK_HEAD_BYTES, Publication.class).model();
            return file.length == 0
                    ? "withdrawn"
                    : StreamModel.restore(ModelFile.decode(file), Run.DEFAULTS)
                            .view()
                            .clusters()
                            .get(0)
                            .name();
        } catch (IOException | ModelFileException e) {
            throw new AssertionError(e);
        }
    }

    private Map<String, byte[]> compacted(String topic) {
        Map<String, byte[]> latest = new HashMap<>();
        rig.read(topic, 0).forEach(record -> latest.put(TestKafka.text(record.key()), record.value()));
        latest.values().removeIf(Objects::isNull);
        return latest;
    }
}
