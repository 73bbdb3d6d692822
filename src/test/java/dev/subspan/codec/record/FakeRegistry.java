package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;

/** A schema registry on loopback. */
public final class FakeRegistry implements AutoCloseable {

    public final List<String> requests = new CopyOnWriteArrayList<>();

    /** While not 200, every request gets this status and a proxy's page. */
    public volatile int status = 200;

    final Map<String, String> answers = new ConcurrentHashMap<>();
    volatile String authorization;

    private final HttpServer server;

    public FakeRegistry() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    /** A datum as Avro's own writer encodes it, in the registry's framing. */
    public static byte[] framed(int id, Schema schema, Object datum) throws IOException {
        var out = new ByteArrayOutputStream();
        out.write(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
        new GenericDatumWriter<>(schema).write(datum, EncoderFactory.get().directBinaryEncoder(out, null));
        return out.toByteArray();
    }

    public String setting() {
        return "input.registry.url=http://127.0.0.1:" + server.getAddress().getPort();
    }

    public Schema register(int id, String schema) {
        answers.put(
                "/schemas/ids/" + id,
                JsonNodeFactory.instance.objectNode().put("schema", schema).toString());
        return new Schema.Parser().parse(schema);
    }

    public void registerProtobuf(String path, String schema) {
        answers.put(
                path,
                JsonNodeFactory.instance
                        .objectNode()
                        .put("schemaType", "PROTOBUF")
                        .put("schema", schema)
                        .toString());
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        authorization = exchange.getRequestHeaders().getFirst("Authorization");
        int now = status;
        String asked = path + "?" + exchange.getRequestURI().getQuery();
        path = answers.containsKey(asked) ? asked : path;
        String body = now != 200 ? "<html>no</html>" : answers.getOrDefault(path, "{\"error_code\":40403}");
        byte[] bytes = body.getBytes(UTF_8);
        requests.add(path);
        exchange.sendResponseHeaders(now != 200 || answers.containsKey(path) ? now : 404, bytes.length);
        exchange.getResponseBody().write(bytes);
        exchange.close();
    }
}
