package dev.subspan.service;

import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MatureStreamsTest {
    private static final int STREAMS = 4;
    private static final int RECORDS = STREAMS * 2000;

    /** Each stream's last samples stay unsettled, which would otherwise cost a checkpoint. */
    @AutoClose
    final Rig rig = new Rig("service.instance=one", "history.max-gap=1h");

    final MatureFleet fleet = MatureFleet.quick(STREAMS, 1);

    @Test
    void learningThatNoCheckpointHoldsComesBackExactly() throws Exception {
        fleet.seed(rig.kafka, rig.settings());
        Service service = rig.start();
        rig.kafka.send(IntStream.range(0, RECORDS)
                .mapToObj(i -> fleet.record(rig.topic("samples"), i))
                .toList());
        assertThat(rig.answers(RECORDS)).allMatch(answer -> answer.cluster() >= 0);
        List<byte[]> before = models(service);
        assertThat(before.get(0)).isNotEqualTo(fleet.checkpoint(0));

        rig.fence();
        rig.send(0, "noise", List.of("{"));
        until(() -> service.api().status().deadLetters() == 1);

        assertThat(models(service)).containsExactlyElementsOf(before);
        assertThat(metric(service.scrape(), "subspan_checkpoints_total")).isLessThan(STREAMS);
    }

    private static List<byte[]> models(Service service) {
        return IntStream.range(0, STREAMS)
                .mapToObj(s -> get(service.api().exportModel(MatureFleet.name(s))))
                .toList();
    }
}
