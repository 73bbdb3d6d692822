package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.engine.Answer;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lines that are filled in any order and leave in the order of their places. A stream that falls silent holds up every
 * later line until the file ends, so a long queue moves its filled lines to a temporary file.
 */
final class HeldLines {
    static final int MOST_IN_MEMORY = 50_000;

    record Line(int cluster, Answer.Status status, double score, List<String> cells) {}

    static final class Place {
        @Nullable
        Line line;

        /** How many lines of the temporary file come between this place and the next. */
        private long followers;
    }

    private final int mostInMemory;

    /** The places that were still empty when their neighbours went to the file. They come before the latest. */
    private final Deque<Place> gaps = new ArrayDeque<>();

    private final Deque<Place> latest = new ArrayDeque<>();
    private @Nullable Spool spool;

    HeldLines(int mostInMemory) {
        this.mostInMemory = mostInMemory;
    }

    Place add() {
        Place place = new Place();
        latest.add(place);
        return place;
    }

    /** Hands on the lines before the first empty place. */
    void release(Consumer<Line> to) {
        try {
            releaseSpooled(to);
            while (gaps.isEmpty() && !latest.isEmpty() && hand(latest.element(), to)) {
                latest.remove();
            }
            while (latest.size() > mostInMemory) {
                Place oldest = latest.remove();
                if (oldest.line == null) {
                    gaps.add(oldest);
                } else {
                    spool = spool == null ? Spool.open() : spool;
                    spool.write(oldest.line);
                    gaps.getLast().followers++;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot keep waiting lines in a temporary file: " + e.getMessage(), e);
        }
    }

    private void releaseSpooled(Consumer<Line> to) throws IOException {
        while (!gaps.isEmpty() && hand(gaps.element(), to)) {
            long followers = gaps.remove().followers;
            if (spool != null && followers > 0) {
                spool.read(followers, to);
            }
        }
        if (gaps.isEmpty() && spool != null) {
            spool.in().close();
            spool.out().close();
            spool = null;
        }
    }

    private static boolean hand(Place place, Consumer<Line> to) {
        if (place.line != null) {
            to.accept(place.line);
        }
        return place.line != null;
    }

    private record Spool(DataInputStream in, DataOutputStream out) {

        static Spool open() throws IOException {
            Path file = Files.createTempFile("subspan-", ".lines");
            var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)));
            var out = Files.newOutputStream(file, StandardOpenOption.DELETE_ON_CLOSE);
            return new Spool(in, new DataOutputStream(new BufferedOutputStream(out)));
        }

        void write(Line line) throws IOException {
            out.writeInt(line.cluster());
            out.writeUTF(line.status().name());
            out.writeDouble(line.score());
            out.writeByte(line.cells().size());
            for (String cell : line.cells()) {
                byte[] bytes = cell.getBytes(UTF_8);
                out.writeInt(bytes.length);
                out.write(bytes);
            }
        }

        void read(long lines, Consumer<Line> to) throws IOException {
            out.flush();
            for (long i = 0; i < lines; i++) {
                int cluster = in.readInt();
                Answer.Status status = Answer.Status.valueOf(in.readUTF());
                double score = in.readDouble();
                List<String> cells = new ArrayList<>();
                for (int left = in.readByte(); left > 0; left--) {
                    cells.add(new String(in.readNBytes(in.readInt()), UTF_8));
                }
                to.accept(new Line(cluster, status, score, cells));
            }
        }
    }
}
