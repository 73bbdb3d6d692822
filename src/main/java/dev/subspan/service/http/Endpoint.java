package dev.subspan.service.http;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.Setting;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One route. It cannot be declared without saying who may call it.
 *
 * @param path as in the OpenAPI document, with parameters in braces
 * @param parameters all that its query may hold; null if that is not checked
 */
record Endpoint(
        HttpMethod method,
        String path,
        Access access,
        Setting<Integer> bodyLimit,
        Function<Call, Future<Reply>> handler,
        @Nullable List<String> parameters) {

    enum Access {
        /** Tells nothing of any stream. */
        OPEN,
        READ,
        CHANGE
    }

    Endpoint(HttpMethod method, String path, Access access, Function<Call, Future<Reply>> handler) {
        this(method, path, access, HttpSettings.MAX_BODY_BYTES, handler);
    }

    Endpoint(
            HttpMethod method,
            String path,
            Access access,
            Setting<Integer> bodyLimit,
            Function<Call, Future<Reply>> handler) {
        this(method, path, access, bodyLimit, handler, null);
    }

    /** Refuses a query with any other parameter, but for {@code stream} where the path names one. */
    Endpoint taking(String... names) {
        List<String> all = new ArrayList<>(List.of(names));
        if (path.startsWith("/api/streams/{name}")) {
            all.add("stream");
        }
        return new Endpoint(method, path, access, bodyLimit, handler, List.copyOf(all));
    }

    boolean matches(String requestPath) {
        return requestPath.matches(path.replaceAll("\\{\\w+}", "[^/]+") + "/?");
    }
}
