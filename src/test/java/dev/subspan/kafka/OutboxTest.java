package dev.subspan.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class OutboxTest {

    private static final Executor NEVER = task -> {};

    private final List<Integer> sent = new ArrayList<>();

    @Test
    void keepsTheOrderWhicheverThreadSends() {
        var outbox = new Outbox(record -> sent.add(record.partition()));
        var random = new Random(1);
        ExecutorService helper = Executors.newSingleThreadExecutor();
        int count = 0;
        for (int i = 0; i < 500; i++) {
            int size = random.nextInt(1, 600);
            outbox.add(batch(count, count + size), helper);
            count += size;
        }
        outbox.flush();
        helper.shutdown();

        assertThat(sent).isEqualTo(IntStream.range(0, count).boxed().toList());
    }

    @Test
    void doesNotPileUpBehindAHelperThatNeverComes() {
        var outbox = new Outbox(record -> sent.add(record.partition()));
        for (int i = 0; i < 100; i++) {
            outbox.add(batch(200 * i, 200 * (i + 1)), NEVER);
            assertThat(sent).hasSizeGreaterThanOrEqualTo(200 * (i - 7));
        }
        outbox.flush();

        assertThat(sent).hasSize(20_000);
    }

    @Test
    void aFailureOnTheHelperFailsEveryFlushAndNothingIsSentPastTheHole() {
        var failure = new KafkaException("fenced");
        var outbox = new Outbox(record -> {
            if (record.partition() == 150) {
                throw failure;
            }
            sent.add(record.partition());
        });
        outbox.add(batch(0, 200), Runnable::run);

        assertThatThrownBy(outbox::flush).isSameAs(failure);
        assertThatThrownBy(() -> outbox.add(batch(200, 400), Runnable::run)).isSameAs(failure);
        assertThatThrownBy(outbox::flush).isSameAs(failure);
        assertThat(sent).hasSize(150);
    }

    /** The records are numbered by their partitions. */
    private static List<ProducerRecord<byte[], byte[]>> batch(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> new ProducerRecord<byte[], byte[]>("answers", i, null, new byte[0]))
                .toList();
    }
}
