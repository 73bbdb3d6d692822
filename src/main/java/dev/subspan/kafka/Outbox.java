package dev.subspan.kafka;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Calls on their way to a producer. The caller or its helper makes them, whichever comes first, and always in order. */
final class Outbox {

    /** Beyond this the caller joins in, so a producer that blocks holds it back. */
    static final int MOST_WAITING = 24;

    private final Executor helper;
    private final Queue<Runnable> calls = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Throwable failure;

    Outbox(Executor helper) {
        this.helper = helper;
    }

    /** A call that is not worth waking a thread for, unless others are ahead of it. */
    void addQuick(Runnable call) {
        if (calls.isEmpty()) {
            calls.add(call);
            flush();
        } else {
            addSlow(call);
        }
    }

    void addSlow(Runnable call) {
        calls.add(call);
        if (failure != null || calls.size() > MOST_WAITING) {
            flush();
        } else {
            helper.execute(this::makeAll);
        }
    }

    /** Returns once every call is made. After one failure it always throws, since there is a hole. */
    void flush() {
        makeAll();
        Throwable cause = failure;
        if (cause != null) {
            throw cause instanceof RuntimeException unchecked ? unchecked : new KafkaException(cause);
        }
    }

    private synchronized void makeAll() {
        try {
            while (failure == null && !calls.isEmpty()) {
                // It stays in the queue while it runs, so that a quick call does not wait for it.
                calls.element().run();
                calls.remove();
            }
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }
}
