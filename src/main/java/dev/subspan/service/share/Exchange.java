package dev.subspan.service.share;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.state.Cbor;
import dev.subspan.kafka.Directory;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.PlainWriter;
import dev.subspan.kafka.Topic;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the pipelines of a group tell each other, outside transactions. Any thread may use it. */
public final class Exchange {

    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);

    private final PlainWriter writer;
    private final LiveTopics topics;
    private final Directory directory;
    private final Map<Integer, Inbox> inboxes = new ConcurrentHashMap<>();
    private volatile boolean caughtUp;
    private volatile @Nullable String unreadable;

    public Exchange(PlainWriter writer, LiveTopics topics, String token) {
        this.writer = writer;
        this.topics = topics;
        directory = new Directory(writer, topics, token);
    }

    /** Why it could not read or write just now. */
    public @Nullable String problem() {
        String reading = unreadable;
        return reading == null ? writer.problem() : reading;
    }

    void unreadable(@Nullable String why) {
        unreadable = why;
    }

    public Directory directory() {
        return directory;
    }

    /** Whether the directory has been read as far as it went at start. */
    public boolean isCaughtUp() {
        return caughtUp;
    }

    /** Starts to collect the runs for streams whose home is this partition. */
    public Inbox open(int partition) {
        Inbox inbox = new Inbox();
        inboxes.put(partition, inbox);
        return inbox;
    }

    public void close(int partition, Inbox inbox) {
        inboxes.remove(partition, inbox);
    }

    public void publish(String stream, Publication publication) {
        directory.publish(stream, Cbor.encode(publication));
    }

    /** Waits until it is in the directory. */
    public void publishNow(String stream, Publication publication) {
        directory.publishNow(stream, Cbor.encode(publication));
    }

    /** How many values fit in a run, with room for their names. */
    int maxRunValues() {
        return topics.now().runs().maxBytes() / 32;
    }

    void forward(int home, Run run) {
        Topic runs = topics.now().runs();
        // A lost run loses some learning, and no answer.
        writer.send(
                new ProducerRecord<>(
                        runs.name(), runs.partitionFor(home), run.stream().getBytes(UTF_8), Cbor.encode(run)),
                why -> {});
    }

    void markCaughtUp() {
        caughtUp = true;
    }

    Set<TopicPartition> wantedRuns() {
        Topic runs = topics.now().runs();
        return inboxes.keySet().stream()
                .map(home -> new TopicPartition(runs.name(), runs.partitionFor(home)))
                .collect(Collectors.toSet());
    }

    void receive(byte[] value) {
        try {
            Run run = Cbor.decode(value, 0, Run.class);
            Integer home = directory.home(run.stream());
            Inbox inbox = home == null ? null : inboxes.get(home);
            if (inbox != null) {
                inbox.offer(run, value.length);
            }
        } catch (IOException e) {
            LOG.debug(
                    "passing over a record of {} that is not a run",
                    topics.now().runs().name());
        }
    }
}
