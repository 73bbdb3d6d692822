package dev.subspan.service.share;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Runs that wait for a partition's owner. Their samples are answered already, so when it is full it drops them. */
public final class Inbox {

    private static final int MAX_BYTES = 8 << 20;

    private record Waiting(Run run, int bytes) {}

    private final Queue<Waiting> runs = new ArrayDeque<>();
    private int bytes;

    synchronized void offer(Run run, int size) {
        if (bytes + size <= MAX_BYTES) {
            runs.add(new Waiting(run, size));
            bytes += size;
        }
    }

    public synchronized @Nullable Run peek() {
        Waiting next = runs.peek();
        return next == null ? null : next.run();
    }

    public synchronized void remove() {
        bytes -= runs.remove().bytes();
    }
}
