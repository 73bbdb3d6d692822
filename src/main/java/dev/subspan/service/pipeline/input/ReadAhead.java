package dev.subspan.service.pipeline.input;

import dev.subspan.codec.record.Decoded;
import dev.subspan.config.Settings;
import dev.subspan.service.pipeline.support.SideThread;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the latest poll on the helper's thread while the pipeline's is busy with the models. The pipeline never
 * waits for it: what is not ready, it decodes itself.
 */
public final class ReadAhead {

    /** Where the pipeline has caught up, the helper leaves it so many records, so that they do not decode the same ones. */
    private static final int HEAD_START = 64;

    /** Fewer records are not worth waking a thread for. */
    private static final int FEWEST_RECORDS = 256;

    /** Records take more room decoded, so no more of a poll than this is. */
    private static final int MOST_BYTES = 8 << 20;

    /** One partition's records, and the last of them that the pipeline found not ready. */
    private record Batch(
            List<ConsumerRecord<byte[], byte[]>> records,
            AtomicReferenceArray<@Nullable Decoded> decoded,
            AtomicInteger missed) {

        int next(int from) {
            int reached = missed.get();
            return reached < from ? from : reached + HEAD_START;
        }
    }

    private final SideThread helper;
    private final RecordReader decoder;
    private final RecordReader helpersDecoder;
    private volatile Map<TopicPartition, Batch> latest = Map.of();

    public ReadAhead(Settings settings, SideThread helper) {
        this.helper = helper;
        decoder = new RecordReader(settings);
        helpersDecoder = new RecordReader(settings);
    }

    /** The pipeline's own. */
    public RecordReader reader() {
        return decoder;
    }

    /** Must hear of every poll. */
    public void polled(ConsumerRecords<byte[], byte[]> records) {
        if (records.isEmpty()) {
            return;
        }
        Map<TopicPartition, Batch> poll = new LinkedHashMap<>();
        if (helper.hasCore() && records.count() >= FEWEST_RECORDS) {
            for (TopicPartition id : records.partitions()) {
                List<ConsumerRecord<byte[], byte[]>> fetched = records.records(id);
                poll.put(id, new Batch(fetched, new AtomicReferenceArray<>(fetched.size()), new AtomicInteger(-1)));
            }
        }
        latest = poll;
        if (!poll.isEmpty()) {
            helper.execute(() -> decode(poll));
        }
    }

    /** Decodes a partition's waiting records, by their place among them. */
    public IntFunction<Decoded> decoding(TopicPartition id, List<ConsumerRecord<byte[], byte[]>> waiting) {
        Batch batch = latest.get(id);
        if (batch == null) {
            return i -> decoder.decode(waiting.get(i));
        }
        int done = batch.records.size() - waiting.size();
        return i -> {
            if (done + i < 0) {
                // It is from an earlier poll.
                return decoder.decode(waiting.get(i));
            }
            Decoded ready = batch.decoded.get(done + i);
            if (ready != null) {
                return ready;
            }
            batch.missed.lazySet(done + i);
            return decoder.decode(waiting.get(i));
        };
    }

    /** Takes the partitions in turn, as the pipeline does. */
    @SuppressWarnings("ReferenceEquality") // It stops when its poll is no longer the latest.
    private void decode(Map<TopicPartition, Batch> poll) {
        List<Batch> batches = List.copyOf(poll.values());
        int longest =
                batches.stream().mapToInt(batch -> batch.records.size()).max().orElse(0);
        long bytes = 0;
        for (int from = 0; from < longest; from += DecodedBatch.FULL_SIZE) {
            for (Batch batch : batches) {
                int to = Math.min(batch.records.size(), from + DecodedBatch.FULL_SIZE);
                for (int i = batch.next(from); i < to; i = batch.next(i + 1)) {
                    byte[] value = batch.records.get(i).value();
                    bytes += value == null ? 0 : value.length;
                    if (bytes > MOST_BYTES || latest != poll) {
                        return;
                    }
                    Decoded decoded = helpersDecoder.decode(batch.records.get(i));
                    if (decoded instanceof Decoded.Unavailable) {
                        // The pipeline asks the registry again, with its back-off.
                        return;
                    }
                    batch.decoded.lazySet(i, decoded);
                }
            }
        }
    }
}
