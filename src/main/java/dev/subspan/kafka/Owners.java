package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Where each partition's owner is reached, as the directory has it. Any thread may use it.
 *
 * <p>Requests go there with the API's token. So an owner signs its URL with a key made from that token, and the right
 * to write to the directory is not enough to be sent one.
 */
public final class Owners {

    private static final String HEADER = "signature";
    private static final Pattern URL = Pattern.compile("https?://[^\\s/?#@]+(/[^\\s?#]*)?");

    /** Slows the guessing of a token by one who reads the signatures. */
    private static final int ROUNDS = 50_000;

    private final PlainWriter writer;
    private final String topic;
    private final @Nullable SecretKeySpec key;
    private final Map<Integer, Optional<String>> known = new ConcurrentHashMap<>();
    private final Map<Integer, String> own = new ConcurrentHashMap<>();
    private final Set<Integer> unsent = ConcurrentHashMap.newKeySet();

    Owners(PlainWriter writer, String topic, String token) {
        this.writer = writer;
        this.topic = topic;
        key = token.isEmpty() ? null : key(token, topic);
    }

    /** The URL of the instance that last said it owns a partition, if that can be trusted. */
    public @Nullable String of(int partition) {
        return known.getOrDefault(partition, Optional.empty()).orElse(null);
    }

    public boolean isDistrusted(int partition) {
        return Optional.empty().equals(known.get(partition));
    }

    public void announce(int partition, String url) {
        own.put(partition, url);
        var record = new ProducerRecord<>(topic, 0, ("owner/" + partition + "/").getBytes(UTF_8), url.getBytes(UTF_8));
        record.headers().add(HEADER, signature(partition, url));
        writer.send(record, why -> unsent.add(partition));
    }

    public void withdraw(int partition) {
        own.remove(partition);
    }

    /** Announces again what was refused, or all. */
    void repeat(boolean all) {
        own.forEach((partition, url) -> {
            if (unsent.remove(partition) || all) {
                announce(partition, url);
            }
        });
    }

    void read(int partition, ConsumerRecord<byte[], byte[]> record) {
        String url = new String(record.value(), UTF_8);
        Header header = record.headers().lastHeader(HEADER);
        boolean signed =
                key == null || (header != null && MessageDigest.isEqual(header.value(), signature(partition, url)));
        known.put(
                partition,
                Optional.of(url).filter(text -> signed && URL.matcher(text).matches()));
    }

    private byte[] signature(int partition, String url) {
        if (key == null) {
            return new byte[0];
        }
        try {
            Mac mac = Mac.getInstance(key.getAlgorithm());
            mac.init(key);
            return mac.doFinal((partition + " " + url).getBytes(UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static SecretKeySpec key(String token, String salt) {
        try {
            var password = new PBEKeySpec(token.toCharArray(), salt.getBytes(UTF_8), ROUNDS, 256);
            return new SecretKeySpec(
                    SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                            .generateSecret(password)
                            .getEncoded(),
                    "HmacSHA256");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
