package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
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
    private static final Pattern KEY = Pattern.compile("(home|owner|model|idle|birth)/(\\d{1,9})/(.*)", Pattern.DOTALL);

    /** Of a stream's name, its home and its claim. */
    private static final int STREAM_BYTES = 400;

    private record Claim(String key, int partition) {}

    private final PlainWriter writer;
    private final LiveTopics topics;
    private final Owners owners;
    private final Map<String, Integer> homes = new ConcurrentHashMap<>();
    private final Map<String, List<Claim>> claims = new ConcurrentHashMap<>();
    private final Map<String, String> streamOfKey = new HashMap<>();
    private final Map<Integer, Integer> idle = new ConcurrentHashMap<>();
    private final Map<String, byte[]> models = new ConcurrentHashMap<>();
    private final Map<String, Integer> modelChunks = new ConcurrentHashMap<>();
    private final Map<String, Map<Integer, byte[]>> arriving = new HashMap<>();
    private final Map<String, Map<Integer, byte[]>> births = new ConcurrentHashMap<>();
    private final Object news = new Object();

    public Directory(PlainWriter writer, LiveTopics topics, String token) {
        this.writer = writer;
        this.topics = topics;
        owners = new Owners(writer, topics.now().directory().name(), token);
    }

    public Map<String, Integer> homes() {
        return Collections.unmodifiableMap(homes);
    }

    public @Nullable Integer home(String stream) {
        return homes.get(stream);
    }

    /** Tells a stream from an earlier one of its name that was deleted. */
    public @Nullable String claimOf(String stream) {
        List<Claim> all = claims.get(stream);
        return all == null ? null : all.get(0).key();
    }

    public Owners owners() {
        return owners;
    }

    /** How many streams are not idle. */
    public int inUse() {
        return homes.size() - idle.values().stream().mapToInt(Integer::intValue).sum();
    }

    /** What it holds for the whole group's streams. */
    public long heapBytes() {
        return (long) STREAM_BYTES * homes.size()
                + Stream.concat(
                                models.values().stream(),
                                births.values().stream().flatMap(each -> each.values().stream()))
                        .mapToLong(bytes -> bytes.length)
                        .sum();
    }

    /** Says how many of a partition's streams are idle, if that is news. */
    public void announceIdle(int partition, int count) {
        if (idle.getOrDefault(partition, 0) != count) {
            send("idle/" + partition + "/", Integer.toString(count).getBytes(UTF_8), why -> {});
        }
    }

    /** What a stream's keeper last published. Each publication is another array. */
    public byte @Nullable [] model(String stream) {
        return models.get(stream);
    }

    /** Proposes a home for new streams, and waits until each has one: this, or that of an earlier claim. */
    public void claim(Collection<String> streams, int partition) {
        var refusal = new CompletableFuture<String>();
        streams.forEach(stream -> propose(stream, partition, refusal::complete));
        await(() -> homes.keySet().containsAll(streams), refusal);
    }

    /** Takes a stream out, and waits until that is read. */
    public void delete(String stream) {
        var refusal = new CompletableFuture<String>();
        for (int chunk = modelChunks.getOrDefault(stream, 0) - 1; chunk >= 0; chunk--) {
            send("model/" + chunk + "/" + stream, null, refusal::complete);
        }
        List<Claim> all = claims.getOrDefault(stream, List.of());
        // The one that holds goes last, lest another take its place.
        for (int i = all.size() - 1; i >= 0; i--) {
            send(all.get(i).key(), null, refusal::complete);
        }
        await(() -> Collections.disjoint(all, claims.getOrDefault(stream, List.of())), refusal);
    }

    public void publish(String stream, byte[] model) {
        Topic topic = topics.now().directory();
        List<byte[]> values = Chunk.split(model, UUID.randomUUID().getLeastSignificantBits(), Summary.NONE, topic);
        for (int i = 0; i < values.size(); i++) {
            // The followers' next runs bring another publication.
            send("model/" + i + "/" + stream, values.get(i), why -> {});
        }
    }

    /** A Sparkplug stream's latest births and deaths, by their slots. They outlast the stream, as its device's aliases do. */
    public Map<Integer, byte[]> births(String stream) {
        return Map.copyOf(births.getOrDefault(stream, Map.of()));
    }

    /** Fills a slot, and waits until that is read. Returns false if the birth is too large for the topic. */
    public boolean publishBirth(String stream, int slot, byte[] birth) {
        if (birth.length + 4 * stream.length() > topics.now().directory().maxBytes()) {
            return false;
        }
        var refusal = new CompletableFuture<String>();
        send("birth/" + slot + "/" + stream, birth, refusal::complete);
        await(() -> Arrays.equals(births(stream).get(slot), birth), refusal);
        return true;
    }

    /** Takes in the next records of the topic, on the one thread that reads it. */
    public void read(List<ConsumerRecord<byte[], byte[]>> records) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Matcher key = KEY.matcher(record.key() == null ? "" : new String(record.key(), UTF_8));
            if (key.matches() && record.value() == null) {
                remove(key);
            } else if (key.matches()) {
                int number = Integer.parseInt(key.group(2));
                switch (key.group(1)) {
                    case "home" -> enter(new String(record.value(), UTF_8), new Claim(key.group(), number));
                    case "birth" ->
                        births.computeIfAbsent(key.group(3), stream -> new ConcurrentHashMap<>())
                                .put(number, record.value());
                    case "owner" -> owners.read(number, record);
                    case "idle" -> idle.put(number, count(new String(record.value(), UTF_8)));
                    default -> assemble(key.group(3), number, record.value());
                }
            }
        }
        synchronized (news) {
            news.notifyAll();
        }
    }

    /** Before the topic is read again because it has lost records. The homes stay known meanwhile. */
    public void startOver() {
        claims.clear();
        streamOfKey.clear();
        idle.clear();
        owners.repeat(true);
    }

    /** Once the topic is read to its end: writes again what it lacks. */
    public void repair() {
        owners.repeat(false);
        if (claims.size() < homes.size()) {
            homes.forEach((stream, home) -> {
                if (!claims.containsKey(stream)) {
                    propose(stream, home, why -> {});
                }
            });
        }
    }

    private void propose(String stream, int partition, java.util.function.Consumer<String> ifRefused) {
        send("home/" + partition + "/" + UUID.randomUUID(), stream.getBytes(UTF_8), ifRefused);
    }

    private void await(BooleanSupplier done, CompletableFuture<String> refusal) {
        long deadline = System.nanoTime() + CLAIM_TIMEOUT.toNanos();
        synchronized (news) {
            while (!done.getAsBoolean()) {
                long left = deadline - System.nanoTime();
                if (refusal.isDone()) {
                    throw new KafkaException(refusal.join());
                } else if (left <= 0) {
                    throw new TimeoutException("a stream was not entered in "
                            + topics.now().directory().name() + " in time");
                }
                try {
                    TimeUnit.NANOSECONDS.timedWait(news, left);
                } catch (InterruptedException e) {
                    throw new InterruptException(e);
                }
            }
        }
    }

    private void enter(String stream, Claim claim) {
        if (streamOfKey.putIfAbsent(claim.key(), stream) == null) {
            hold(
                    stream,
                    Stream.concat(claims.getOrDefault(stream, List.of()).stream(), Stream.of(claim))
                            .toList());
        }
    }

    private void remove(Matcher key) {
        String stream = streamOfKey.remove(key.group());
        if (stream != null) {
            hold(
                    stream,
                    claims.getOrDefault(stream, List.of()).stream()
                            .filter(claim -> !claim.key().equals(key.group()))
                            .toList());
        } else if (key.group(1).equals("model")) {
            models.remove(key.group(3));
            modelChunks.remove(key.group(3));
            arriving.remove(key.group(3));
        }
    }

    private void hold(String stream, List<Claim> all) {
        if (all.isEmpty()) {
            homes.remove(stream);
            claims.remove(stream);
        } else {
            claims.put(stream, all);
            homes.put(stream, all.get(0).partition());
        }
    }

    private static int count(String text) {
        return text.matches("\\d{1,8}") ? Integer.parseInt(text) : 0;
    }

    private void assemble(String stream, int number, byte[] value) {
        Chunk head = Chunk.read(value);
        if (head == null || head.format() > Chunk.FORMAT) {
            return;
        }
        Map<Integer, byte[]> chunks = arriving.computeIfAbsent(stream, name -> new HashMap<>());
        chunks.put(number, value);
        modelChunks.merge(stream, number + 1, Math::max);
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

    private void send(String key, byte @Nullable [] value, java.util.function.Consumer<String> ifRefused) {
        writer.send(new ProducerRecord<>(topics.now().directory().name(), 0, key.getBytes(UTF_8), value), ifRefused);
    }
}
