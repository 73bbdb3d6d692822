package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.metric;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.record.RecordEncoder;
import dev.subspan.engine.Answer;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.groups.LabelledScene;
import dev.subspan.engine.groups.Travellers;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The groups preset in the service, for one fleet. */
class ScenesTest {

    @AutoClose
    final Rig rig =
            new Rig("service.instance=one", "fleets.scenes.match=scene-.*", "fleets.scenes.model.preset=groups");

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachPositionAndEventComesOnceAcrossFailuresAndARestart(boolean onEarth) throws Exception {
        List<TrackPoint> points = (onEarth ? Travellers.HERDS.scene(1) : LabelledScene.crowd(1, 20, 160))
                .points()
                .subList(0, 3000);
        var encoder = new RecordEncoder();
        List<String> records = IntStream.range(0, points.size())
                .mapToObj(i -> new String(encoder.encode("" + i, points.get(i)), UTF_8))
                .toList();
        Service first = rig.start();
        for (int from = 0; from < 2250; from += 750) {
            rig.send("scene-1", records.subList(from, from + 750));
            rig.answers(from + 750);
            if (from < 1500) {
                rig.fence();
            }
        }
        assertThat(metric(first.scrape(), "subspan_transactions_total{outcome=\"aborted\"}"))
                .isGreaterThanOrEqualTo(2);
        first.close();
        Service second = rig.start();
        rig.send("scene-1", records.subList(2250, 3000));

        StreamModel whole = StreamModel.create(LabelledScene.OPTIONS);
        List<Integer> expected =
                whole.accept(points).stream().map(Answer::cluster).toList();
        assertThat(rig.answers(3000)).map(Assignment::cluster).isEqualTo(expected);
        assertThat(rig.events())
                .isNotEmpty()
                .map(event ->
                        event.get("type").asText() + " " + event.get("detail").asText())
                .isEqualTo(whole.drainEvents().stream()
                        .map(event -> event.type().name().toLowerCase(Locale.ROOT) + " " + event.detail())
                        .toList());
        assertThat(get(second.api().assign("scene-1", records.get(2999).getBytes(UTF_8))))
                .map(Answer::cluster)
                .containsExactly(expected.get(2999));
    }

    @Test
    void aPositionTakesItsRecordsTimeAndOtherStreamsReadTheSameFieldsAsSamples() {
        rig.start();
        String record = "{\"id\":\"p1\",\"track\":\"van\",\"lat\":52.1,\"lon\":4.3}";
        rig.send("scene-1", List.of(record, "{\"lat\":52.1,\"lon\":4.3}"));
        rig.send("van", List.of(record));

        List<JsonNode> answers =
                rig.read("assignments", 2).stream().map(Assignment::tree).toList();
        assertThat(answers.get(0).get("track").asText()).isEqualTo("van");
        assertThat(answers.get(0).get("id").asText()).isEqualTo("p1");
        assertThat(answers.get(0).get("cluster").asInt(-1)).isZero();
        assertThat(answers.get(0).has("frame")).isFalse();
        assertThat(answers.get(1).has("track")).isFalse();
        assertThat(rig.read("dead-letters", 1).get(0).headers())
                .anyMatch(header -> new String(header.value(), UTF_8).contains("the groups preset takes"));
    }
}
