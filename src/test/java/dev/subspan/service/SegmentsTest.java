package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.Tools;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The segments topic, as a user's tools read it. */
class SegmentsTest {

    private static final int ROWS = 12_000;

    @Test
    void afterAKillTheyCoverEachSampleOnceAndScoreAsAReplayDoes() throws Exception {
        String kcat = Tools.require("kcat").toString();
        Feed feed = Feed.of(1, ROWS);
        try (Rig rig = new Rig()) {
            Node node = rig.own(new Node(Node.QUICK, rig.assignmentsOf())).awaitReady();
            rig.send("pump", feed.rows(0, ROWS / 2));
            rig.answers(ROWS / 4);
            node.kill();
            node.start();
            rig.send("pump", feed.rows(ROWS / 2, ROWS));
            Audit audit = new Audit(feed, rig.answers(ROWS)).eachAnsweredOnceAndInOrder();

            String read = Tools.output(new ProcessBuilder(
                    kcat, "-C", "-e", "-q", "-b", rig.kafka.bootstrap(), "-t", rig.topic("segments")));
            var segments = new Segments(read.lines().map(Assignment::read).toList());
            segments.coverOnce(audit.answers());
            int[] labels = feed.data().labels();
            assertThat(Scores.nmi(labels, segments.ids(ROWS)))
                    .isGreaterThan(Math.max(0.85, Scores.nmi(labels, settled(feed)) - 0.05));

            Set<Long> times = audit.answers().stream().map(Assignment::time).collect(Collectors.toSet());
            assertThat(rig.events())
                    .filteredOn(event -> event.get("type").asText().equals("born"))
                    .isNotEmpty()
                    .allMatch(event -> times.contains(event.get("sampleTime").asLong()));
        }
    }

    @Test
    void theyFollowOnAcrossAResetAnImportAndADeletion() throws Exception {
        Feed feed = Feed.of(1, ROWS);
        try (Rig rig = new Rig()) {
            Service service = rig.start();
            rig.send("pump", feed.rows(0, 3200));
            rig.answers(3200);
            byte[] model = get(service.api().exportModel("pump"));
            get(service.api().reset("pump"));
            rig.send("pump", feed.rows(3200, 7700));
            rig.answers(7700);
            get(service.api().importModel("pump", model, true));
            rig.send("pump", feed.rows(7700, ROWS));
            List<Assignment> answers = rig.answers(ROWS);
            get(service.api().delete("pump"));

            Segments segments = Segments.of(rig, "pump");
            segments.coverOnce(answers);
            assertThat(segments.followOn(0)).isEqualTo(ROWS);
        }
    }

    private static int[] settled(Feed feed) {
        StreamModel model = StreamModel.create(ModelSettings.options(Settings.defaults()));
        model.acceptAndSolve(Stream.of(feed.data().rows()).map(Sample::of).toList());
        int[] ids = new int[feed.length()];
        model.drainSegments()
                .forEach(segment -> Arrays.fill(ids, (int) segment.position(), ids.length, segment.cluster()));
        return ids;
    }
}
