package dev.subspan.view;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.subspan.config.Settings;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.ModelView;
import dev.subspan.history.FileHistory;
import dev.subspan.history.Periods;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the dashboard's pictures as one HTML page that needs no other file and no network. */
public final class Report {

    private static final ObjectMapper JSON =
            JsonMapper.builder().enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE).build();

    /**
     * One stream of a replayed file.
     *
     * @param file null where its answers were not settled into segments
     * @param health as it stands after the last sample
     */
    public record Stream(
            String name,
            ModelView model,
            History history,
            @Nullable FileHistory file,
            HealthStatus health) {

        public Stream(String name, ModelView model, History history) {
            this(name, model, history, null, HealthStatus.UNWATCHED);
        }
    }

    record Reported(
            String name,
            ModelView model,
            History history,
            @Nullable Account account,
            HealthStatus condition) {

        static Reported of(Stream stream, Periods periods) {
            FileHistory file = stream.file();
            if (file == null || file.intervals().isEmpty()) {
                return new Reported(
                        stream.name(), stream.model(), stream.history().along(true), null, stream.health());
            }
            Account account = Account.of(stream.name(), file, periods);
            return new Reported(
                    stream.name(), stream.model(), stream.history().along(file.timed()), account, stream.health());
        }
    }

    record Content(
            String title,
            String command,
            String timezone,
            List<Reported> streams,
            @Nullable AffinityImage affinity) {}

    private Report() {}

    /** The report of {@code replay}, in UTC. The title is the input's name. */
    public static void write(Path page, String title, List<Stream> streams) throws IOException {
        write(page, title, streams, usualPeriods());
    }

    /** The same, with all its times in the zone of these periods. */
    public static void write(Path page, String title, List<Stream> streams, Periods periods) throws IOException {
        List<Reported> reported =
                streams.stream().map(stream -> Reported.of(stream, periods)).toList();
        write(page, new Content(title, "replay", nameOf(periods.zone()), reported, null));
    }

    /** The report of {@code cluster}. The title is the input's name. */
    public static void write(Path page, String title, SolvedFile file) throws IOException {
        FileView view = new FileView(file);
        SolvedFile.Affinity affinity = file.affinity();
        List<Reported> streams = List.of(Reported.of(new Stream(title, view.model(), view.history()), usualPeriods()));
        write(
                page,
                new Content(title, "cluster", "UTC", streams, affinity == null ? null : AffinityImage.of(affinity)));
    }

    private static Periods usualPeriods() {
        return Periods.of(Settings.of());
    }

    /** Browsers know regions and plain offsets, but neither "Z" nor "UTC+2". */
    private static String nameOf(ZoneId zone) {
        ZoneId plain = zone.normalized();
        return plain.equals(ZoneOffset.UTC) ? "UTC" : plain.getId();
    }

    private static void write(Path page, Content content) throws IOException {
        Files.writeString(page, Assets.report(JSON.writeValueAsString(content)));
    }
}
