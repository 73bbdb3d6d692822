package dev.subspan.service.http;

import io.vertx.core.http.HttpConnection;
import java.util.LinkedHashSet;
import java.util.Set;

/** Bounds the open connections. The longest idle makes way, so clients that only hold on cannot lock out a probe. */
final class Connections {

    private final int limit;
    private final Set<HttpConnection> longestIdleFirst = new LinkedHashSet<>();

    Connections(int limit) {
        this.limit = limit;
    }

    void opened(HttpConnection connection) {
        if (longestIdleFirst.size() >= limit) {
            HttpConnection idlest = longestIdleFirst.iterator().next();
            longestIdleFirst.remove(idlest);
            idlest.close();
        }
        longestIdleFirst.add(connection);
        connection.closeHandler(ignored -> longestIdleFirst.remove(connection));
        // A client that resets its connection is no news for the log.
        connection.exceptionHandler(ignored -> {});
    }

    void used(HttpConnection connection) {
        if (longestIdleFirst.remove(connection)) {
            longestIdleFirst.add(connection);
        }
    }
}
