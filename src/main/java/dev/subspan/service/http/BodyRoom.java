package dev.subspan.service.http;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.Queue;

/** Bounds the heap that requests and their replies hold. One that does not fit waits, unread. Only the event loop may use it. */
final class BodyRoom {

    /** The bytes that one request has been given. */
    final class Share {
        private final Promise<Void> granted = Promise.promise();
        private long bytes;
        private boolean released;

        /** Shares are granted in order, and one that is larger than all the room alone. One of nothing never waits. */
        Future<Void> take(long likely) {
            bytes = likely;
            if (likely == 0) {
                granted.complete();
            } else {
                waiting.add(this);
                grant();
            }
            return granted.future();
        }

        /** What it holds has turned out to be so much. */
        void resize(long actual) {
            if (!released && granted.future().isComplete()) {
                held += actual - bytes;
                bytes = actual;
                grant();
            }
        }

        void release() {
            resize(0);
            released = true;
            waiting.remove(this);
            grant();
        }
    }

    private final long maxBytes;
    private final Queue<Share> waiting = new ArrayDeque<>();
    private long held;

    BodyRoom(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    Share share() {
        return new Share();
    }

    private void grant() {
        while (!waiting.isEmpty() && (held == 0 || held + waiting.element().bytes <= maxBytes)) {
            Share next = waiting.remove();
            held += next.bytes;
            next.granted.complete();
        }
    }
}
