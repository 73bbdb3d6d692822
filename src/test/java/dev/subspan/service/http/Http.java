package dev.subspan.service.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** A client of one port on loopback. Headers come as name, value, name, value. */
public record Http(int port, String... headers) {

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Response(HttpResponse<byte[]> raw) {
        public int status() {
            return raw.statusCode();
        }

        public String header(String name) {
            return raw.headers().firstValue(name).orElse(null);
        }

        public String text() {
            return new String(raw.body(), StandardCharsets.UTF_8);
        }

        public JsonNode json() throws IOException {
            return new ObjectMapper().readTree(raw.body());
        }

        /** The status and the cause, as in "404 there is no stream x". */
        public String refusal() throws IOException {
            return status() + " " + json().path("error").asText();
        }
    }

    public String url() {
        return "http://127.0.0.1:" + port;
    }

    public Http with(String... others) {
        return new Http(port, others);
    }

    public Response get(String path) throws IOException, InterruptedException {
        return send("GET", path, HttpRequest.BodyPublishers.noBody());
    }

    public Response send(String method, String path, String body) throws IOException, InterruptedException {
        return send(method, path, HttpRequest.BodyPublishers.ofString(body));
    }

    public Response send(String method, String path, HttpRequest.BodyPublisher body)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url() + path))
                .method(method, body)
                .timeout(Duration.ofMinutes(1));
        if (headers.length > 0) {
            request.headers(headers);
        }
        return new Response(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
    }

    /** For requests that the JDK's client will not make. Returns the whole answer, with its head. */
    public String raw(String requestLine, String host) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", port)) {
            socket.setSoTimeout(60_000);
            String request = requestLine + "\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
