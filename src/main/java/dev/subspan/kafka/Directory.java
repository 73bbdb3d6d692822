package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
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
 * of its own, so that compaction leaves their order alone. An import's claim is provisional: it gives way to that
 * of the partition where the stream's first sample comes.
 */
public final class Directory {

    private static final Duration CLAIM_TIMEOUT = Duration.ofSeconds(8);
    private static final Pattern KEY =
            Pattern.compile("(home|owner|model|moved|idle|birth)/(\\d{1,9})/(.*)", Pattern.DOTALL);

    /** Of a stream's name, its home and its claim. */
    private static final int STREAM_BYTES = 400;

    private static final String IMPORTED = "imported-";

    private record Claim(String key, int partition) {
        boolean isProvisional() {
            return key.contains(IMPORTED);
        }
    }

    private final PlainWriter writer;
    private final LiveTopics topics;
    private final Owners owners;
    private final Map<String, Integer> homes = new ConcurrentHashMap<>();
    private final Map<String, List<Claim>> claims = new ConcurrentHashMap<>();
    private final Map<String, String> streamOfKey = new HashMap<>();
    private final Map<Integer, Integer> idle = new ConcurrentHashMap<>();
    private final Set<String> provisional = ConcurrentHashMap.newKeySet();
    private final Map<String, Integer> moving = new ConcurrentHashMap<>();
    private final Publications models = new Publications("model");
    private final Publications moved = new Publications("moved");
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
        return all == null ? null : holding(all).key();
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
                + models.heapBytes()
                + moved.heapBytes()
                + births.values().stream()
                        .flatMap(each -> each.values().stream())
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
        return models.of(stream);
    }

    /** Whether it has been imported, and no sample of it has come yet. */
    public boolean isProvisional(String stream) {
        return !provisional.isEmpty() && provisional.contains(stream);
    }

    /** Proposes a home for streams whose first samples have come, and waits until each has one: this, or that of an earlier claim. */
    public void claim(Collection<String> streams, int partition) {
        var refusal = new CompletableFuture<String>();
        streams.forEach(stream -> propose(stream, partition, "", refusal::complete));
        await(() -> homes.keySet().containsAll(streams) && streams.stream().noneMatch(provisional::contains), refusal);
    }

    /** Gives a new stream a home until its first sample comes, and waits until it has one. */
    public void claimForImport(String stream, int partition) {
        var refusal = new CompletableFuture<String>();
        propose(stream, partition, IMPORTED, refusal::complete);
        await(() -> homes.containsKey(stream), refusal);
    }

    /** The imported streams whose home has changed, with the first homes that have not yet let go of them. */
    public Map<String, Integer> moving() {
        return Collections.unmodifiableMap(moving);
    }

    /** The streams whose model is here, on its way to their new home. */
    public Set<String> handedOver() {
        return moved.streams();
    }

    public byte @Nullable [] handedOver(String stream) {
        return moved.of(stream);
    }

    /** Whether a stream's model is still to reach this partition. */
    public boolean isArriving(String stream, int partition) {
        Integer from = moving.get(stream);
        return from == null ? moved.of(stream) != null : from != partition;
    }

    /** Stores the model files of streams that move, and waits until they are read. */
    public void handOver(Map<String, byte[]> files) {
        write(
                out -> files.forEach(
                        (stream, file) -> moved.write(stream, file, topics.now().directory(), out)),
                () -> files.entrySet().stream()
                        .allMatch(file -> Arrays.equals(moved.of(file.getKey()), file.getValue())));
    }

    /** Gives up the provisional claims. */
    public void endMoves(List<String> streams) {
        write(
                out -> streams.forEach(stream -> withdraw(stream, Claim::isProvisional, out)),
                () -> streams.stream().noneMatch(moving::containsKey));
    }

    /** Makes its first home its home for good. */
    public void cancelMove(String stream) {
        Integer from = moving.get(stream);
        if (from != null) {
            propose(stream, from, "", why -> {});
            write(out -> withdraw(stream, claim -> claim.partition() != from, out), () -> !moving.containsKey(stream));
        }
    }

    public void forgetHandedOver(List<String> streams) {
        write(
                out -> streams.forEach(stream -> moved.delete(stream, out)),
                () -> streams.stream().allMatch(stream -> moved.of(stream) == null));
    }

    /** Takes a stream out, and waits until that is read. */
    public void delete(String stream) {
        List<Claim> all = claims.getOrDefault(stream, List.of());
        write(
                out -> {
                    models.delete(stream, out);
                    moved.delete(stream, out);
                    // The one that holds goes last, lest another take its place.
                    withdraw(stream, claim -> !claim.equals(holding(all)), out);
                    all.stream()
                            .filter(claim -> claim.equals(holding(all)))
                            .forEach(claim -> out.accept(claim.key(), null));
                },
                () -> Collections.disjoint(all, claims.getOrDefault(stream, List.of())));
    }

    public void publish(String stream, byte[] model) {
        // The followers' next runs bring another publication.
        models.write(stream, model, topics.now().directory(), (key, value) -> send(key, value, why -> {}));
    }

    /** Like {@link #publish}, and waits until that is read. */
    public void publishNow(String stream, byte[] model) {
        write(
                out -> models.write(stream, model, topics.now().directory(), out),
                () -> Arrays.equals(models.of(stream), model));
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
            if (key.matches() && (key.group(1).equals("model") || key.group(1).equals("moved"))) {
                (key.group(1).equals("model") ? models : moved)
                        .read(key.group(3), Integer.parseInt(key.group(2)), record.value());
            } else if (key.matches() && record.value() == null) {
                remove(key);
            } else if (key.matches()) {
                int number = Integer.parseInt(key.group(2));
                switch (key.group(1)) {
                    case "home" -> enter(new String(record.value(), UTF_8), new Claim(key.group(), number));
                    case "birth" ->
                        births.computeIfAbsent(key.group(3), stream -> new ConcurrentHashMap<>())
                                .put(number, record.value());
                    case "owner" -> owners.read(number, record);
                    default -> idle.put(number, count(new String(record.value(), UTF_8)));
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
                    propose(stream, home, provisional.contains(stream) ? IMPORTED : "", why -> {});
                }
            });
        }
    }

    private void propose(String stream, int partition, String kind, java.util.function.Consumer<String> ifRefused) {
        send("home/" + partition + "/" + kind + UUID.randomUUID(), stream.getBytes(UTF_8), ifRefused);
    }

    private void withdraw(String stream, Predicate<Claim> which, Publications.Writer out) {
        claims.getOrDefault(stream, List.of()).stream().filter(which).forEach(claim -> out.accept(claim.key(), null));
    }

    private void write(java.util.function.Consumer<Publications.Writer> records, BooleanSupplier isRead) {
        var refusal = new CompletableFuture<String>();
        records.accept((key, value) -> send(key, value, refusal::complete));
        await(isRead, refusal);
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
        }
    }

    /** Others read without a lock, so a stream is known to be moving or provisional before its home is. */
    private void hold(String stream, List<Claim> all) {
        Claim holds = all.isEmpty() ? null : holding(all);
        boolean moves = holds != null && holds.partition() != all.get(0).partition();
        if (moves) {
            moving.put(stream, all.get(0).partition());
        }
        if (holds == null) {
            homes.remove(stream);
            claims.remove(stream);
        } else {
            if (holds.isProvisional()) {
                provisional.add(stream);
            }
            claims.put(stream, all);
            homes.put(stream, holds.partition());
        }
        if (!moves) {
            moving.remove(stream);
        }
        if (holds == null || !holds.isProvisional()) {
            provisional.remove(stream);
        }
    }

    private static Claim holding(List<Claim> all) {
        return all.stream().filter(claim -> !claim.isProvisional()).findFirst().orElse(all.get(0));
    }

    private static int count(String text) {
        return text.matches("\\d{1,8}") ? Integer.parseInt(text) : 0;
    }

    private void send(String key, byte @Nullable [] value, java.util.function.Consumer<String> ifRefused) {
        writer.send(new ProducerRecord<>(topics.now().directory().name(), 0, key.getBytes(UTF_8), value), ifRefused);
    }
}
