package dev.subspan.service.pipeline.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkerPoolTest {
    private static final int MANY = 10_000;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void eachTaskHasRunOnceWhenItsWorkIsFinished(int helpers) {
        int[] first = new int[MANY];
        int[] second = new int[MANY];
        try (WorkerPool workers = new WorkerPool("test", helpers)) {
            WorkerPool.Work early = workers.start(counting(first), MANY);
            WorkerPool.Work late = workers.start(counting(second), MANY);
            early.finish(List.of(late));
            assertThat(first).containsOnly(1);
            late.finish(List.of());
            assertThat(second).containsOnly(1);
        }
    }

    @Test
    void twoTasksRunAtOnceAndAHelpersFailureReachesTheCaller() {
        Phaser both = new Phaser(2);
        Thread caller = Thread.currentThread();
        Runnable task = () -> {
            both.arriveAndAwaitAdvance();
            if (Thread.currentThread() != caller) {
                throw new StackOverflowError("on purpose");
            }
        };
        try (WorkerPool workers = new WorkerPool("test", 1)) {
            assertThatThrownBy(() -> workers.start(List.of(task, task), MANY).finish(List.of()))
                    .hasMessage("on purpose");
        }
    }

    private static List<Runnable> counting(int[] runs) {
        return IntStream.range(0, runs.length)
                .<Runnable>mapToObj(i -> () -> runs[i]++)
                .toList();
    }
}
