package dev.subspan.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** The pipeline's ceiling: on the same client settings it parses each record, writes a short one, and commits. */
final class BareLoop implements Contender {

    private static final long COMMIT_NANOS = 100_000_000;

    private final JsonFactory json = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();
    private final CompletableFuture<Void> running;
    private volatile long answered;
    private volatile boolean ready;
    private volatile boolean closed;

    BareLoop(Clients clients, Topics topics) {
        running = CompletableFuture.runAsync(() -> run(clients, topics), task -> new Thread(task, "bare").start());
    }

    @Override
    public boolean isReady() {
        return ready;
    }

    @Override
    public long metric(String name) {
        return 0;
    }

    @Override
    public long answered() {
        running.getNow(null);
        return answered;
    }

    @Override
    public void close() {
        closed = true;
        running.join();
    }

    private void run(Clients clients, Topics topics) {
        try (var consumer = clients.groupConsumer("bare");
                var producer = clients.transactionalProducer("bare")) {
            producer.initTransactions();
            consumer.subscribe(List.of(topics.samples().name()), new ConsumerRebalanceListener() {
                @Override
                public void onPartitionsAssigned(Collection<TopicPartition> added) {
                    consumer.seekToBeginning(added);
                }

                @Override
                public void onPartitionsRevoked(Collection<TopicPartition> revoked) {}
            });
            Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
            long seen = 0;
            long due = System.nanoTime();
            while (!closed) {
                long wait = offsets.isEmpty() ? COMMIT_NANOS : Math.max(0, due - System.nanoTime());
                var records = consumer.poll(Duration.ofNanos(wait));
                ready = !consumer.assignment().isEmpty();
                if (offsets.isEmpty() && !records.isEmpty()) {
                    producer.beginTransaction();
                }
                for (var record : records) {
                    byte[] value = ("{\"offset\":" + record.offset() + ",\"sum\":" + (long) sum(record.value()) + "}")
                            .getBytes(UTF_8);
                    producer.send(
                            new ProducerRecord<>(topics.assignments().name(), record.partition(), record.key(), value));
                }
                seen += records.count();
                offsets.putAll(records.isEmpty() ? Map.of() : records.nextOffsets());
                if (!offsets.isEmpty() && System.nanoTime() >= due) {
                    due = System.nanoTime() + COMMIT_NANOS;
                    producer.sendOffsetsToTransaction(offsets, consumer.groupMetadata());
                    producer.commitTransaction();
                    offsets.clear();
                    answered = seen;
                }
            }
        }
    }

    private double sum(byte[] record) {
        double sum = 0;
        try (JsonParser parser = json.createParser(record)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                sum += token.isNumeric() ? parser.getDoubleValue() : 0;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return sum;
    }
}
