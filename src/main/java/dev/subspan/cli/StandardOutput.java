package dev.subspan.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output, but a write that fails says so, where {@code System.out} would go on in silence. */
final class StandardOutput extends OutputStream {

    /** The reader of the pipe has gone, as {@code head} does. That needs no message. */
    static final class Closed extends IOException {}

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
        System.out.write(bytes, from, length);
        if (System.out.checkError()) {
            throw isPipe() ? new Closed() : new IOException("standard output is closed, or its disk is full");
        }
    }

    private static boolean isPipe() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString().startsWith("pipe:");
        } catch (IOException e) {
            return false;
        }
    }
}
