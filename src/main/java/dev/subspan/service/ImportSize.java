package dev.subspan.service;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.service.api.ApiException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.zip.InflaterInputStream;

/** Refuses a model file that this instance's heap could not hold unpacked. */
final class ImportSize {

    /** An import holds its content unpacked, decoded, as a model, and encoded again. */
    private static final int HEAP_PARTS = 16;

    private ImportSize() {}

    static void check(byte[] file) {
        long most = Runtime.getRuntime().maxMemory() / HEAP_PARTS;
        if (file.length > most || unpacksToMore(file, most)) {
            throw new ApiException(
                    ApiException.Kind.CONFLICT,
                    "the model is over " + (most >> 20) + " MiB unpacked, which is all that this heap takes; raise it");
        }
    }

    /** False for the earlier formats, which are not packed, and for a damaged file. */
    private static boolean unpacksToMore(byte[] file, long most) {
        try (var content = new InflaterInputStream(new ByteArrayInputStream(file, ModelFile.HEAD_BYTES, file.length))) {
            content.skipNBytes(most + 1);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
