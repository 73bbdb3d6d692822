package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * What all instances know, from one compacted partition that each of them reads. Any thread may use it.
 *
 * <p>A stream's <em>home</em> is the partition of the samples topic where it was first seen, and whoever the consumer
 * group gives that partition keeps its model. Of two claims to a stream the earlier in the log holds; each has a key
 * of its own, so that compaction leaves their order alone.
 */
public final class Directory {

    private static final Duration CLAIM_TIMEOUT = Duration.ofSeconds(8);
    private static final Pattern KEY = Pattern.compile("(home|owner|model)/(\\d{1,9})/(.*)", Pattern.DOTALL);

    private final Producer<byte[], byte[]> producer;
    private final Topic topic;
    private final Map<String, Integer> homes = new ConcurrentHashMap<>();
    private final Map<Integer, String> owners = new ConcurrentHashMap<>();
    private final Map<String, byte[]> models = new ConcurrentHashMap<>();
    private final Map<String, Map<Integer, byte[]>> arriving = new HashMap<>();
    private final Object news = new Object();

    public Directory(Producer<byte[], byte[]> producer, Topic topic) {
        this.producer = producer;
        this.topic = topic;
    }

    public Map<String, Integer> homes() {
        return Collections.unmodifiableMap(homes);
    }

    public @Nullable Integer home(String stream) {
        return homes.get(stream);
    }

    /** The URL of the instance that last said it owns a partition. */
    public @Nullable String owner(int partition) {
        return owners.get(partition);
    }

    /** What a stream's keeper last published. Each publication is another array. */
    public byte @Nullable [] model(String stream) {
        return models.get(stream);
    }

    /** Proposes a home for new streams, and waits until each has one: this, or that of an earlier claim. */
    public void claim(Collection<String> streams, int partition) {
        streams.forEach(stream -> send("home/" + partition + "/" + UUID.randomUUID(), stream.getBytes(UTF_8)));
        long deadline = System.nanoTime() + CLAIM_TIMEOUT.toNanos();
        synchronized (news) {
            while (!homes.keySet().containsAll(streams)) {
                long left = deadline - System.nanoTime();
                if (left <= 0) {
                    throw new TimeoutException("a new stream was not entered in " + topic.name() + " in time");
                }
                try {
                    TimeUnit.NANOSECONDS.timedWait(news, left);
                } catch (InterruptedException e) {
                    throw new InterruptException(e);
                }
            }
        }
    }

    public void announceOwner(int partition, String url) {
        send("owner/" + partition + "/", url.getBytes(UTF_8));
    }

    public void publish(String stream, byte[] model) {
        List<byte[]> values = Chunk.split(model, UUID.randomUUID().getLeastSignificantBits(), Summary.NONE, topic);
        for (int i = 0; i < values.size(); i++) {
            send("model/" + i + "/" + stream, values.get(i));
        }
    }

    /** Takes in the next records of the topic, on the one thread that reads it. */
    public void read(List<ConsumerRecord<byte[], byte[]>> records) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Matcher key = KEY.matcher(record.key() == null ? "" : new String(record.key(), UTF_8));
            if (key.matches() && record.value() != null) {
                int number = Integer.parseInt(key.group(2));
                switch (key.group(1)) {
                    case "home" -> homes.putIfAbsent(new String(record.value(), UTF_8), number);
                    case "owner" -> owners.put(number, new String(record.value(), UTF_8));
                    default -> assemble(key.group(3), number, record.value());
                }
            }
        }
        synchronized (news) {
            news.notifyAll();
        }
    }

    private void assemble(String stream, int number, byte[] value) {
        Chunk head = Chunk.read(value);
        if (head == null || head.format() > Chunk.FORMAT) {
            return;
        }
        Map<Integer, byte[]> chunks = arriving.computeIfAbsent(stream, name -> new HashMap<>());
        chunks.put(number, value);
        if (number == head.count() - 1) {
            List<byte[]> values = new ArrayList<>();
            for (int i = 0; i < head.count(); i++) {
                byte[] chunk = chunks.get(i);
                if (chunk == null || !head.equals(Chunk.read(chunk))) {
                    return;
                }
                values.add(chunk);
            }
            models.put(stream, Chunk.join(values));
            arriving.remove(stream);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A claim is waited for, and the rest is sent again.
    private void send(String key, byte[] value) {
        producer.send(new ProducerRecord<>(topic.name(), 0, key.getBytes(UTF_8), value));
    }
}
