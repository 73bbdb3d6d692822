package dev.subspan.codec.record;

import com.google.protobuf.CodedInputStream;
import dev.subspan.codec.record.SchemaRegistry.Known;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A record whose schema is in a registry: Avro, Protobuf or JSON. It names the schema before its content, or in a header:
 * by a zero byte and an id, or by a one and a GUID.
 */
final class RegistryForm implements Form {

    private static final int WITH_ID = 5;
    private static final int WITH_GUID = 17;

    /** The topic of the next record, and its header with the schema. */
    String topic = "";

    byte @Nullable [] header;

    private final SchemaRegistry registry;
    private final TreeReader trees;
    private final int maxChannels;
    private final Form json;

    RegistryForm(RowBuilder rows, Form json, Settings settings) {
        registry = new SchemaRegistry(settings);
        trees = new TreeReader(rows);
        maxChannels = rows.maxChannels;
        this.json = json;
    }

    /** Whether bytes start as a schema's id does, and as no text does, not even UTF-16. */
    static boolean isFramed(byte[] bytes, int from, int to) {
        return to - from >= WITH_ID && bytes[from] == 0 && (bytes[from + 1] == 0 || bytes[from + 1] == 1);
    }

    /** JSON needs no schema to be read. Returns where it starts after a schema's id, or -1. */
    static int framedJson(byte[] bytes, int from, int to) {
        boolean json = isFramed(bytes, from, to)
                && to - from > WITH_ID
                && bytes[from + WITH_ID] == '{'
                && bytes[to - 1] == '}';
        return json ? from + WITH_ID : -1;
    }

    @Override
    public String name() {
        return "records with schemas in a registry";
    }

    @Override
    public void read(byte[] bytes, int from, int to) throws IOException {
        ByteBuffer name = header == null ? ByteBuffer.wrap(bytes, from, to - from) : ByteBuffer.wrap(header);
        byte version = name.hasRemaining() ? name.get() : -1;
        if (name.remaining() + 1 < (version == 0 ? WITH_ID : version == 1 ? WITH_GUID : Integer.MAX_VALUE)) {
            throw new BadInput("not in schema-registry framing: expected a zero byte and a schema's id");
        }
        String id =
                version == 0 ? Integer.toString(name.getInt()) : new UUID(name.getLong(), name.getLong()).toString();
        Known schema = registry.schema(id, version == 1, topic);
        int start = header == null ? name.position() : from;
        if (schema.avro() != null) {
            trees.datum(AvroTree.read(schema.avro(), id, bytes, start, to, maxChannels));
        } else if (schema.protobuf() == null) {
            json.read(bytes, start, to);
        } else {
            try {
                CodedInputStream in = CodedInputStream.newInstance(name.array(), name.position(), name.remaining());
                List<Integer> places = ProtobufTree.places(in);
                start += header == null ? in.getTotalBytesRead() : 0;
                trees.datum(ProtobufTree.read(schema.protobuf().message(places), bytes, start, to));
            } catch (IOException e) {
                String why = String.valueOf(e.getMessage()).replaceFirst("(?s)\\.\\s.*", "");
                throw new BadInput("the record does not fit Protobuf schema " + id + ": " + SafeText.line(why));
            }
        }
    }
}
