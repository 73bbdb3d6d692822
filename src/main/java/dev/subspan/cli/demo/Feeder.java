package dev.subspan.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/** Sends a machine's records at a steady rate, and reads the answers back as any consumer would. */
public final class Feeder {

    private static final Duration POLL = Duration.ofMillis(40);
    private static final int MOST_STEPS_AT_ONCE = 5000;

    private final ObjectMapper json = new ObjectMapper();
    private final Machine machine;
    private final int rate;
    private final Narrator narrator;
    private final byte[] key;
    private volatile boolean stopped;
    private long steps;
    private long records;

    /** The rate is in steps a second. */
    public Feeder(Machine machine, int rate, PrintStream out) {
        this.machine = machine;
        this.rate = rate;
        narrator = new Narrator(machine, out);
        key = machine.stream().getBytes(UTF_8);
    }

    /** Returns at once. The thread holds nothing worth saving, so it does not keep the process alive. */
    public void start(Settings settings, String bootstrap) {
        Thread thread = new Thread(() -> run(settings, new Clients(settings, bootstrap)), "subspan-demo");
        thread.setDaemon(true);
        thread.start();
    }

    public void stop() {
        stopped = true;
    }

    private void run(Settings settings, Clients clients) {
        String samples = KafkaSettings.topic(settings, KafkaSettings.SAMPLES);
        String assignments = KafkaSettings.topic(settings, KafkaSettings.ASSIGNMENTS);
        try (Producer<byte[], byte[]> producer = clients.plainProducer("demo");
                Consumer<byte[], byte[]> consumer = clients.reader("demo-reader", (int) POLL.toMillis())) {
            readFromNow(consumer, assignments, KafkaSettings.topic(settings, KafkaSettings.EVENTS));
            narrator.introduce();
            long began = System.nanoTime();
            while (!stopped) {
                long due = (long) ((System.nanoTime() - began) / 1e9 * rate);
                for (int i = 0; i < MOST_STEPS_AT_ONCE && steps <= due && !narrator.isFarBehind(); i++) {
                    sendStep(producer, samples);
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    hear(record, record.topic().equals(assignments));
                }
            }
        } catch (KafkaException | IOException e) {
            if (!stopped) {
                LoggerFactory.getLogger(Feeder.class).error("the simulated machine has stopped: {}", e.toString());
            }
        }
    }

    private static void readFromNow(Consumer<byte[], byte[]> consumer, String... topics) {
        List<TopicPartition> partitions = Stream.of(topics)
                .flatMap(topic -> consumer.partitionsFor(topic).stream())
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        consumer.assign(partitions);
        consumer.endOffsets(partitions).forEach(consumer::seek);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A record that is lost shows on the terminal as unanswered.
    private void sendStep(Producer<byte[], byte[]> producer, String topic) throws IOException {
        for (Machine.Message message : machine.steps().get()) {
            message.value().put("id", Long.toString(records)).put("timestamp", System.currentTimeMillis());
            narrator.sent(records++, steps, message.truth());
            producer.send(new ProducerRecord<>(topic, key, json.writeValueAsBytes(message.value())));
        }
        steps++;
    }

    /** With one model for the topic, events come under another stream's name. */
    private void hear(ConsumerRecord<byte[], byte[]> record, boolean isAssignment) throws IOException {
        JsonNode value = json.readTree(record.value());
        if (isAssignment && Arrays.equals(record.key(), key)) {
            narrator.answered(value);
        } else if (!isAssignment
                && List.of(machine.stream(), "default")
                        .contains(value.path("stream").asText())) {
            narrator.happened(value);
        }
    }
}
