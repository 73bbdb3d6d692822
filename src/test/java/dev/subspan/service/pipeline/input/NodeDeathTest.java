package dev.subspan.service.pipeline.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.record.Sparkplug;
import dev.subspan.codec.record.SparkplugMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which deaths of a Sparkplug edge node count for its device, and from when. */
class NodeDeathTest {

    private final Map<String, List<byte[]>> stored = new HashMap<>();
    private long offset;

    @BeforeEach
    void connect() {
        receive("NBIRTH/e", 1000, 1005, 7);
        receive("DBIRTH/e/d", 1001, 1006, 0);
    }

    @Test
    void aWillCountsFromWhenItWasReceivedForTheNodeAndItsDevices() {
        receive("NDEATH/e", 990, 5000, 7);

        assertThat(deaths("g/e/d")).containsExactly(5000L);
        assertThat(deaths("g/e")).containsExactly(5000L);
        assertThat(deaths("g/other/d")).isEmpty();
    }

    @Test
    void aDeathThatTheNodeSentOnLeavingHasItsOwnTime() {
        receive("NDEATH/e", 4000, 5000, 7);

        assertThat(deaths("g/e/d")).containsExactly(4000L);
    }

    @Test
    void theDeathOfAnEarlierSessionIsPassedOver() {
        receive("NDEATH/e", 500, 5000, 6);

        assertThat(deaths("g/e/d")).isEmpty();
    }

    @Test
    void aRebirthEndsTheDeathEvenIfTheNodeKeepsItsNumber() {
        receive("NDEATH/e", 990, 5000, 7);
        receive("NBIRTH/e", 3000, 6000, 7);

        assertThat(deaths("g/e/d")).isEmpty();
    }

    @Test
    void aStoredDeathOfANodeStillCounts() throws IOException {
        try (var in = getClass().getResourceAsStream("node-death.cbor")) {
            stored.get("g/e").add(in.readAllBytes());
        }

        assertThat(deaths("g/e/d")).containsExactly(5000L);
    }

    private void receive(String topic, long sent, long received, int session) {
        String key = "spBv1.0/g/" + topic;
        byte[] payload = Sparkplug.payload(
                sent, List.of(Sparkplug.born("bdSeq", 0, Sparkplug.UINT_32).intValue(session)));
        stored.computeIfAbsent(SparkplugMessage.stream(key), stream -> new ArrayList<>())
                .add(SharedBirths.encode(new ConsumerRecord<>(
                        "samples",
                        0,
                        offset++,
                        received,
                        TimestampType.CREATE_TIME,
                        -1,
                        -1,
                        key.getBytes(UTF_8),
                        payload,
                        new RecordHeaders(),
                        Optional.empty())));
    }

    private List<Long> deaths(String stream) {
        return SharedBirths.bearingOn(stream, name -> stored.getOrDefault(name, List.of())).stream()
                .map(SharedBirths::decode)
                .filter(SharedBirths.Birth::death)
                .map(SharedBirths.Birth::time)
                .toList();
    }
}
