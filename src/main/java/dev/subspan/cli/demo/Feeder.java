package dev.subspan.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import dev.subspan.service.api.ServiceApi;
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
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Sends a machine's records at a steady rate, and reads the answers back as any consumer would. */
public final class Feeder {

    private static final Duration POLL = Duration.ofMillis(40);
    private static final int MOST_STEPS_AT_ONCE = 5000;

    private record Watched(Fleet fleet, ServiceApi api) {}

    private final ObjectMapper json = new ObjectMapper();
    private final Machine machine;
    private final int rate;
    private final Narrator narrator;
    private final byte[] key;
    private @Nullable Watched others;
    private volatile boolean stopped;
    private long firstTime;
    private long steps;
    private long records;

    /** The rate is in steps a second. */
    public Feeder(Machine machine, int rate, PrintStream out) {
        this.machine = machine;
        this.rate = rate;
        narrator = new Narrator(machine, out);
        key = machine.stream().getBytes(UTF_8);
    }

    /** Has other machines send beside this one. Call it before {@link #start}. */
    public void add(Fleet fleet, ServiceApi api) {
        others = new Watched(fleet, api);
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
            firstTime = System.currentTimeMillis();
            while (!stopped) {
                long due = (long) ((System.nanoTime() - began) / 1e9 * rate);
                for (int i = 0; i < MOST_STEPS_AT_ONCE && steps <= due && !narrator.isFarBehind() && !isHeld(); i++) {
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

    private boolean isHeld() {
        if (others != null && others.fleet().holds(steps) && narrator.isCaughtUp()) {
            others.fleet().takeBaselines(others.api());
        }
        return others != null && others.fleet().holds(steps);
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
        long time = firstTime + steps * 1000 / rate;
        if (others != null) {
            for (Machine other : others.fleet().sendingAt(steps)) {
                producer.send(record(topic, other, time));
            }
            for (Fleet.Fix fix : others.fleet().fixesUpTo(time - firstTime)) {
                producer.send(record(topic, fix.forklift(), firstTime + fix.millis()));
            }
        }
        for (Machine.Message message : machine.steps().get()) {
            message.value().put("id", Long.toString(records)).put("timestamp", time);
            narrator.sent(records++, steps, message.truth());
            producer.send(new ProducerRecord<>(topic, key, json.writeValueAsBytes(message.value())));
        }
        steps++;
    }

    private ProducerRecord<byte[], byte[]> record(String topic, Machine other, long time) throws IOException {
        byte[] value = json.writeValueAsBytes(other.steps().get().get(0).value().put("timestamp", time));
        return new ProducerRecord<>(topic, other.stream().getBytes(UTF_8), value);
    }

    /** With one model for the topic, events come under another stream's name. */
    private void hear(ConsumerRecord<byte[], byte[]> record, boolean isAssignment) throws IOException {
        if (isAssignment && !Arrays.equals(record.key(), key)) {
            return;
        }
        JsonNode value = json.readTree(record.value());
        if (isAssignment) {
            narrator.answered(value);
        } else if (List.of(machine.stream(), "default")
                .contains(value.path("stream").asText())) {
            narrator.happened(value);
        }
    }
}
