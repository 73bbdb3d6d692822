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
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class OutboxTest {

    private static final Executor NEVER = task -> {};

    private final List<Integer> made = new ArrayList<>();

    @Test
    void keepsTheOrderWhicheverThreadCalls() {
        ExecutorService helper = Executors.newSingleThreadExecutor();
        var outbox = new Outbox(helper);
        var random = new Random(1);
        for (int i = 0; i < 50_000; i++) {
            if (random.nextInt(10) == 0) {
                outbox.addSlow(call(i));
            } else {
                outbox.addQuick(call(i));
            }
        }
        outbox.flush();
        helper.shutdown();

        assertThat(made).isEqualTo(IntStream.range(0, 50_000).boxed().toList());
    }

    @Test
    void doesNotPileUpBehindAHelperThatNeverComes() {
        var outbox = new Outbox(NEVER);
        for (int i = 1; i <= 100; i++) {
            outbox.addSlow(call(i));
            assertThat(made).hasSizeGreaterThanOrEqualTo(i - Outbox.MOST_WAITING);
        }
        outbox.flush();

        assertThat(made).hasSize(100);
    }

    @Test
    void aFailureOnTheHelperFailsAllThatFollowsAndNoCallIsMadePastIt() {
        var failure = new KafkaException("fenced");
        List<Runnable> tasks = new ArrayList<>();
        var outbox = new Outbox(tasks::add);
        outbox.addSlow(call(0));
        outbox.addSlow(() -> {
            throw failure;
        });
        outbox.addQuick(call(1));
        tasks.forEach(Runnable::run);

        assertThatThrownBy(outbox::flush).isSameAs(failure);
        assertThatThrownBy(() -> outbox.addQuick(call(2))).isSameAs(failure);
        assertThatThrownBy(() -> outbox.addSlow(call(3))).isSameAs(failure);
        assertThat(made).containsExactly(0);
    }

    private Runnable call(int number) {
        return () -> made.add(number);
    }
}
