package dev.subspan.service.share;

import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.service.pipeline.support.Clock;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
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
    private final LiveTopics topics;
    private boolean stopped;
    private int directoryResets;
    private int runsResets;
    private long repairDue;

    public ExchangeVerticle(Exchange exchange, Clients clients, LiveTopics topics, String instance) {
        this.exchange = exchange;
        consumer = clients.strictReader(instance + "-exchange", 2 * STEP_MILLIS);
        directory = new TopicPartition(topics.now().directory().name(), 0);
        runs = topics.now().runs().name();
        this.topics = topics;
    }

    @Override
    public Future<?> start() {
        consumer.assign(Set.of(directory));
        consumer.seekToBeginning(Set.of(directory));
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
            exchange.unreadable(null);
            context.runOnContext(ignored -> step());
        } catch (RuntimeException e) {
            String why = "cannot read " + directory.topic() + " and " + runs + ": " + Causes.of(e);
            LOG.warn("not ready, and trying again: {}", why);
            exchange.unreadable(why);
            vertx.setTimer(RETRY_MILLIS, ignored -> step());
        }
    }

    /** Goes back to the start of a directory that has lost records, and on to the end of such runs. */
    private void followResets() {
        if (directoryResets != topics.resets(directory.topic())) {
            directoryResets = topics.resets(directory.topic());
            consumer.seekToBeginning(Set.of(directory));
            exchange.directory().startOver();
            repairDue = Clock.now() + RETRY_MILLIS;
        }
        if (runsResets != topics.resets(runs)) {
            runsResets = topics.resets(runs);
            consumer.assign(Set.of(directory));
        }
    }

    private ConsumerRecords<byte[], byte[]> poll() {
        try {
            return consumer.poll(Duration.ofMillis(STEP_MILLIS));
        } catch (OffsetOutOfRangeException e) {
            e.partitions().forEach(id -> topics.reset(id.topic(), id + " has lost records"));
            return ConsumerRecords.empty();
        }
    }

    private void read() {
        followResets();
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
        ConsumerRecords<byte[], byte[]> records = poll();
        exchange.directory().read(records.records(directory));
        for (ConsumerRecord<byte[], byte[]> run : records.records(runs)) {
            if (run.value() != null) {
                exchange.receive(run.value());
            }
        }
        if (Clock.now() >= repairDue && consumer.currentLag(directory).orElse(1) == 0) {
            exchange.markCaughtUp();
            exchange.directory().repair();
            repairDue = Clock.now() + RETRY_MILLIS;
        }
    }
}
