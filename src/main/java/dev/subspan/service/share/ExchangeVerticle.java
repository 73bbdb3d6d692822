package dev.subspan.service.share;

import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.Topics;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker verticle that reads the directory from its start, and the runs for this process from their end. */
public final class ExchangeVerticle extends VerticleBase {

    private static final Logger LOG = LoggerFactory.getLogger(ExchangeVerticle.class);
    private static final int STEP_MILLIS = 100;
    private static final int RETRY_MILLIS = 2000;

    private final Exchange exchange;
    private final Consumer<byte[], byte[]> consumer;
    private final TopicPartition directory;
    private final String runs;
    private boolean stopped;

    public ExchangeVerticle(Exchange exchange, Clients clients, Topics topics, String instance) {
        this.exchange = exchange;
        consumer = clients.reader(instance + "-exchange", 2 * STEP_MILLIS);
        directory = new TopicPartition(topics.directory().name(), 0);
        runs = topics.runs().name();
    }

    @Override
    public Future<?> start() {
        consumer.assign(Set.of(directory));
        context.runOnContext(ignored -> step());
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        stopped = true;
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        // The step that is queued must pass before the thread goes.
        return Future.future(done -> context.runOnContext(ignored -> done.complete()));
    }

    private void step() {
        if (stopped) {
            return;
        }
        try {
            read();
            context.runOnContext(ignored -> step());
        } catch (RuntimeException e) {
            LOG.warn("cannot read {} and {}, and will try again: {}", directory.topic(), runs, Causes.of(e));
            vertx.setTimer(RETRY_MILLIS, ignored -> step());
        }
    }

    private void read() {
        Set<TopicPartition> wanted = new HashSet<>(exchange.wantedRuns());
        wanted.add(directory);
        Set<TopicPartition> assigned = consumer.assignment();
        if (!wanted.equals(assigned)) {
            consumer.assign(wanted);
            wanted.removeAll(assigned);
            if (!wanted.isEmpty()) {
                consumer.seekToEnd(wanted);
            }
        }
        ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(STEP_MILLIS));
        exchange.directory().read(records.records(directory));
        for (ConsumerRecord<byte[], byte[]> run : records.records(runs)) {
            if (run.value() != null) {
                exchange.receive(run.value());
            }
        }
        if (!exchange.isCaughtUp() && consumer.currentLag(directory).orElse(1) == 0) {
            exchange.markCaughtUp();
        }
    }
}
