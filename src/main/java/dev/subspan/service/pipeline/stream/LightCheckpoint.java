package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.engine.state.ModelState;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.InflaterInputStream;

/**
 * A new stream's checkpoint without its window: a model file's head with the format {@value #FORMAT}, so that earlier
 * releases stop the stream and spare it, and then this record as CBOR in zlib.
 *
 * @param regimes a model that keeps the ids if the samples do not give the whole one again
 */
record LightCheckpoint(Beginning.State beginning, ModelState regimes) {
    static final int FORMAT = 1004;

    /** The same, around a model of format 2. */
    private static final int OLDER_FORMAT = 1002;

    static boolean isOne(byte[] checkpoint) {
        return ModelFile.hasHead(checkpoint, FORMAT) || ModelFile.hasHead(checkpoint, OLDER_FORMAT);
    }

    static LightCheckpoint decode(byte[] checkpoint) throws ModelFileException {
        try {
            return ModelFile.hasHead(checkpoint, OLDER_FORMAT)
                    ? decodeOlder(checkpoint)
                    : Cbor.inflate(checkpoint, ModelFile.HEAD_BYTES, LightCheckpoint.class);
        } catch (IOException e) {
            throw new ModelFileException("it is damaged: its content is not of format " + FORMAT, false);
        }
    }

    private static LightCheckpoint decodeOlder(byte[] checkpoint) throws IOException {
        int length = checkpoint.length - ModelFile.HEAD_BYTES;
        try (var in = new InflaterInputStream(new ByteArrayInputStream(checkpoint, ModelFile.HEAD_BYTES, length))) {
            return Cbor.decode(in.readAllBytes(), 0, LightCheckpoint.class);
        }
    }

    byte[] encode() {
        var bytes = new ByteArrayOutputStream();
        bytes.writeBytes(new byte[ModelFile.HEAD_BYTES]);
        Cbor.deflate(this, bytes);
        return ModelFile.withHead(bytes.toByteArray(), FORMAT);
    }
}
