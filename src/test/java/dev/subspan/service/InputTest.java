package dev.subspan.service;

import static dev.subspan.kafka.TestKafka.bytes;
import static dev.subspan.service.Rig.header;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.subspan.sim.Scene;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Records that are not one plain sample each. */
class InputTest {

    private static final String SCHEMA = """
            {"type":"record","name":"Sample","fields":[{"name":"a","type":"double"},{"name":"b","type":"double"}]}""";

    @AutoClose
    final Rig rig = new Rig();

    @Test
    void aRegistryThatIsDownPausesThePartitionAndMakesNoDeadLetter() throws Exception {
        AtomicBoolean up = new AtomicBoolean();
        byte[] schema = new ObjectMapper().writeValueAsBytes(Map.of("schema", SCHEMA));
        HttpServer registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/", exchange -> {
            exchange.sendResponseHeaders(up.get() ? 200 : 503, schema.length);
            exchange.getResponseBody().write(schema);
            exchange.close();
        });
        registry.start();
        rig.own(() -> registry.stop(0));
        Service service = rig.start(
                "input.format=avro",
                "input.registry.url=http://127.0.0.1:" + registry.getAddress().getPort());
        rig.kafka.send(IntStream.range(0, 100)
                .mapToObj(i -> new ProducerRecord<>(rig.topic("samples"), bytes("pump"), avro(i, -i)))
                .toList());

        until(() -> metric(service.scrape(), "subspan_registry_retries_total") >= 3
                && service.api().status().lag() == 100);
        assertThat(service.api().status().problems()).singleElement().asString().contains("paused", "registry");
        assertThat(rig.answers(0)).isEmpty();

        up.set(true);
        assertThat(rig.answers(100)).hasSize(100);
        assertThat(rig.read("dead-letters", 0)).isEmpty();
        until(() -> service.api().status().ready());
    }

    @Test
    void eachSampleOfARecordGetsItsOwnAnswerInItsOwnStream() {
        rig.start("input.stream-field=host");
        rig.send(null, List.of("m,host=a x=1,y=2\nm,host=b x=3,y=4\nm,host=a x=1e200,y=6\nm,host=a x=5,y=6"));

        assertThat(rig.read("assignments", 3))
                .map(Assignment::tree)
                .extracting(
                        json -> json.get("stream").asText(),
                        json -> json.get("index").asInt())
                .containsExactly(tuple("a", 0), tuple("b", 1), tuple("a", 3));
        assertThat(header(rig.read("dead-letters", 1).get(0), "reason")).contains("4 samples", "index [2]");
    }

    @Test
    void trackedPointsKeepTheirBodiesAcrossARestart() {
        Scene scene = new Scene(1);
        List<String> points = new ArrayList<>();
        for (int frame = 0; frame < 80; frame++) {
            scene.nextFrame()
                    .forEach(point -> points.add("{\"frame\":%d,\"track\":\"%s\",\"x\":%s,\"y\":%s}"
                            .formatted(point.frame(), point.track(), point.x(), point.y())));
        }
        int perFrame = points.size() / 80;
        try (Service service = rig.start("model.preset=tracking")) {
            for (int from = 0; from < 60; from += 10) {
                rig.send("camera", points.subList(from * perFrame, (from + 10) * perFrame));
                rig.answers((from + 10) * perFrame);
                until(() -> !Rig.get(service.api().stream("camera")).solving());
            }
        }
        rig.start("model.preset=tracking");
        rig.send("camera", points.subList(60 * perFrame, points.size()));

        var answers = rig.read("assignments", points.size()).stream()
                .map(Assignment::tree)
                .toList();
        List<String> bodiesAndIds = answers.stream()
                .filter(json -> json.get("frame").asInt() >= 55
                        && json.get("status").asText().equals("assigned"))
                .map(json -> json.get("track").asText().split("-")[0] + " " + json.get("cluster"))
                .toList();
        assertThat(bodiesAndIds).hasSizeGreaterThan(20 * perFrame);
        assertThat(bodiesAndIds.stream().distinct()).hasSize(3);
    }

    private static byte[] avro(double a, double b) {
        return ByteBuffer.allocate(21)
                .put((byte) 0)
                .putInt(7)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putDouble(a)
                .putDouble(b)
                .array();
    }
}
