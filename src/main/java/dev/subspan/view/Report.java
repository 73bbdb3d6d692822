package dev.subspan.view;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.engine.ModelView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the dashboard's pictures as one HTML page that needs no other file and no network. */
public final class Report {

    /** One stream of a replayed file. */
    public record Stream(String name, ModelView model, History history) {}

    record Content(
            String title,
            String command,
            List<Stream> streams,
            @Nullable AffinityImage affinity) {}

    private Report() {}

    /** The report of {@code replay}. The title is the input's name. */
    public static void write(Path page, String title, List<Stream> streams) throws IOException {
        write(page, new Content(title, "replay", streams, null));
    }

    /** The report of {@code cluster}. The title is the input's name. */
    public static void write(Path page, String title, SolvedFile file) throws IOException {
        FileView view = new FileView(file);
        SolvedFile.Affinity affinity = file.affinity();
        List<Stream> streams = List.of(new Stream(title, view.model(), view.history()));
        write(page, new Content(title, "cluster", streams, affinity == null ? null : AffinityImage.of(affinity)));
    }

    private static void write(Path page, Content content) throws IOException {
        Files.writeString(page, Assets.report(new ObjectMapper().writeValueAsString(content)));
    }
}
