package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** The records of gateways, each with its key. */
public final class Gateways {

    private static final Path FOLDER = Path.of("src/test/resources/dev/subspan/codec/record/gateways");

    public record Keyed(String key, byte[] value) {}

    private Gateways() {}

    public static List<Keyed> records(String name) throws IOException {
        try (var in = new GZIPInputStream(Files.newInputStream(FOLDER.resolve(name + ".hex.gz")))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split("\t"))
                    .map(cells -> new Keyed(cells[0], HexFormat.of().parseHex(cells[1])))
                    .toList();
        }
    }

    public static FakeRegistry registry() throws IOException {
        FakeRegistry registry = new FakeRegistry();
        for (var schema : new ObjectMapper()
                .readTree(FOLDER.resolve("schemas.json").toFile())
                .properties()) {
            registry.answers.put(
                    "/schemas/ids/" + schema.getKey(),
                    Json.NODES
                            .objectNode()
                            .put("schemaType", schema.getValue().get(0).asText())
                            .put("schema", schema.getValue().get(1).asText())
                            .toString());
        }
        return registry;
    }
}
