package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.config.UsageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** Calls a running service's routes for one stream. */
final class ApiClient {

    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final String url;
    private final String token;
    private final String stream;

    ApiClient(String url, String token, String stream) {
        this.url = url.replaceAll("/+$", "");
        this.token = token;
        this.stream = stream;
    }

    byte[] call(String method, String route, String type, byte[] body) {
        HttpRequest.Builder request = request(route)
                .timeout(TIMEOUT)
                .header("Content-Type", type)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        if (!token.isEmpty()) {
            request.header("Authorization", "Bearer " + token);
        }
        HttpResponse<byte[]> response = send(request.build());
        int status = response.statusCode();
        if (status / 100 == 2) {
            return response.body();
        }
        String message = url + " says: " + error(response);
        throw status / 100 == 4 ? new UsageException(message) : new UncheckedIOException(message, new IOException());
    }

    private HttpRequest.Builder request(String route) {
        String name = URLEncoder.encode(stream, UTF_8).replace("+", "%20");
        try {
            return HttpRequest.newBuilder(URI.create(url + "/api/streams/" + name + route));
        } catch (IllegalArgumentException e) {
            throw new UsageException("--url must be like http://localhost:8080, but is '" + url + "'", e);
        }
    }

    private HttpResponse<byte[]> send(HttpRequest request) {
        try {
            return HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .connectTimeout(TIMEOUT)
                    .build()
                    .send(request, HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            throw new UsageException("no answer from a service at " + url + "; start one, or name it with --url", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException("interrupted while waiting for " + url, new IOException(e));
        }
    }

    private static String error(HttpResponse<byte[]> response) {
        String status = "status " + response.statusCode();
        try {
            return new ObjectMapper().readTree(response.body()).path("error").asText(status);
        } catch (IOException notJson) {
            return status;
        }
    }
}
