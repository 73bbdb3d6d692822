package dev.subspan.service.http;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.Setting;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.function.Function;

/**
 * One route. It cannot be declared without saying who may call it.
 *
 * @param path as in the OpenAPI document, with parameters in braces
 */
record Endpoint(
        HttpMethod method,
        String path,
        Access access,
        Setting<Integer> bodyLimit,
        Function<Call, Future<Reply>> handler) {

    enum Access {
        /** Tells nothing of any stream. */
        OPEN,
        READ,
        CHANGE
    }

    Endpoint(HttpMethod method, String path, Access access, Function<Call, Future<Reply>> handler) {
        this(method, path, access, HttpSettings.MAX_BODY_BYTES, handler);
    }

    boolean matches(String requestPath) {
        return requestPath.matches(path.replaceAll("\\{\\w+}", "[^/]+") + "/?");
    }
}
