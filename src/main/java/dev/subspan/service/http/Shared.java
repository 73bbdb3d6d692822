package dev.subspan.service.http;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Lets callers share an answer for half a second, so that what dashboards cost a pipeline does not grow with their number. */
final class Shared<T> {

    private static final long MILLIS = 500;

    private final Vertx vertx;
    private final Map<String, Future<T>> answers = new HashMap<>();

    Shared(Vertx vertx) {
        this.vertx = vertx;
    }

    /** The question's future must complete on the event loop. */
    Future<T> get(String key, Supplier<Future<T>> question) {
        Future<T> known = answers.get(key);
        if (known != null) {
            return known;
        }
        Future<T> fresh = question.get();
        answers.put(key, fresh);
        return fresh.andThen(done -> vertx.setTimer(MILLIS, timer -> answers.remove(key, fresh)));
    }

    void forget(String key) {
        answers.remove(key);
    }
}
