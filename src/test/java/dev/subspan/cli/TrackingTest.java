package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.score.Scores;
import dev.subspan.service.Assignment;
import dev.subspan.service.Rig;
import dev.subspan.solver.motion.Film;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A tracker's text, all the way to its groups. */
class TrackingTest {

    private static final int FRAMES = 22;
    private static final int TRACKS = 80;

    private final Film film = new Film(1, 0.15, 40, 20, 20);

    private String text(String line) {
        StringBuilder text = new StringBuilder();
        for (int frame = 1; frame <= FRAMES; frame++) {
            for (int track = 0; track < TRACKS; track++) {
                double[] place = film.see(track, frame);
                text.append(line.formatted(frame, track + 1, place[0], place[1]));
            }
        }
        return text.toString();
    }

    @Test
    void replayGroupsPoints() {
        List<String> lines = Outcome.fed("frame,track,x,y\n" + text("%s,%s,%s,%s\n"), "replay", "-")
                .lines();
        int[] last = lines.stream()
                .skip(1 + (FRAMES - 1) * TRACKS)
                .mapToInt(line -> Integer.parseInt(line.split(",")[1]))
                .toArray();
        assertThat(Scores.accuracy(film.labels(), last)).isEqualTo(1);
    }

    @Test
    void motTextIsSentServedAndGrouped() throws Exception {
        try (Rig rig = new Rig("model.preset=tracking")) {
            rig.start();
            List<String> args = new ArrayList<>(List.of("send", "-", "--key", "camera"));
            rig.assignmentsOf().forEach(setting -> args.addAll(List.of("--set", setting)));
            assertThat(Outcome.fed(text("%s,%s,%s,%s,20,40,1,-1,-1,-1\n"), args.toArray())
                            .lines())
                    .isEmpty();

            int[] last = rig.answers(FRAMES * TRACKS).stream()
                    .skip((FRAMES - 1) * TRACKS)
                    .mapToInt(Assignment::cluster)
                    .toArray();
            assertThat(Scores.accuracy(film.labels(), last)).isEqualTo(1);
            assertThat(rig.events())
                    .anyMatch(event -> event.get("type").asText().equals("born"));
        }
    }
}
