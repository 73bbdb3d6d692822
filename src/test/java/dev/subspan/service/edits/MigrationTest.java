package dev.subspan.service.edits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.kafka.Clients;
import dev.subspan.kafka.Topics;
import dev.subspan.service.Rig;
import dev.subspan.service.edits.Corrections.Regime;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What releases have stored of edits. The fixtures are never rewritten. */
@Tag("broker")
class MigrationTest {

    private static final long START = 1_797_850_000_000L;
    private static final long LATER = START + 10_000_000;

    @AutoClose
    final Rig rig = new Rig();

    /**
     * The events, digests and segments of 099439f for four streams of 3,500 samples. Each had regime 0 named, 2 merged into 1,
     * that named, and a stretch taught twice. Three were then reset, deleted or replaced, and had 2,100 samples more.
     */
    @Test
    void theNamesMergesAndTaughtRangesOfTheReleaseWithoutALogBecomeEdits() throws Exception {
        Map<String, List<Entry>> entries = migrate("099439f.topics.gz");

        StreamEdits pump = StreamEdits.NONE.with(entries.get("pump"));
        assertThat(pump.edits())
                .allMatch(Entry.Edit::migrated)
                .extracting(Entry.Edit::summary)
                .containsExactlyInAnyOrder(
                        "Named regime 0 'idle'",
                        "Merged regime 2 into regime 1",
                        "Named regime 1 'run'",
                        "Named regime 3 'clean'",
                        "Taught 8.3 min as 'clean'");
        assertThat(pump.corrections().taught())
                .containsExactly(new Corrections.TaughtRange(3, "clean", START + 2_200_000, START + 2_700_000));
        for (String stream : List.of("pump", "reset", "imported")) {
            Corrections past = StreamEdits.NONE.with(entries.get(stream)).corrections();
            assertThat(past.at(2, 1400, START + 1_500_000)).isEqualTo(new Regime(1, "run"));
            assertThat(past.at(0, 2800, START + 3_000_000)).isEqualTo(new Regime(0, "idle"));
        }

        Corrections imported = StreamEdits.NONE.with(entries.get("imported")).corrections();
        assertThat(imported.at(0, 3500, LATER)).isEqualTo(new Regime(0, "standby"));
        assertThat(imported.at(2, 3500, LATER)).isEqualTo(new Regime(2, null));

        StreamEdits deleted = StreamEdits.NONE.with(entries.get("deleted"));
        assertThat(deleted.edits()).isEmpty();
        assertThat(rig.read("segments", 0))
                .filteredOn(record -> new String(record.key(), UTF_8).equals("deleted"))
                .isNotEmpty()
                .allMatch(record -> record.timestamp() <= deleted.corrections().deletedAt()
                        == new String(record.value(), UTF_8).contains("\"start\":179785"));
    }

    @Test
    void theRecordsOfTheFirstLogAreRead() throws Exception {
        StreamEdits log = StreamEdits.NONE;
        try (var in = getClass().getResourceAsStream("format-1.jsonl")) {
            for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
                log = log.with(EditRecords.decode(line.getBytes(UTF_8)));
            }
        }
        Corrections past = log.corrections();
        assertThat(past.deletedAt()).isEqualTo(100);
        assertThat(List.of(
                        past.at(2, 0, 0), past.at(5, 0, 0), past.at(0, 0, 1500), past.at(1, 0, 0), past.at(0, 3000, 0)))
                .containsExactly(
                        new Regime(0, "idle"),
                        new Regime(0, "idle"),
                        new Regime(6, "fault"),
                        new Regime(1, null),
                        new Regime(0, null));
        assertThat(log.undoOf(9).by()).isEqualTo("bob");
    }

    /** The records keep their distances in time, and end now, so that retention spares them. */
    private Map<String, List<Entry>> migrate(String fixture) throws Exception {
        List<String[]> lines;
        try (var in = new GZIPInputStream(getClass().getResourceAsStream(fixture))) {
            lines = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(" "))
                    .toList();
        }
        long shift = System.currentTimeMillis()
                - lines.stream()
                        .mapToLong(cells -> Long.parseLong(cells[2]))
                        .max()
                        .orElseThrow();
        var clients = new Clients(rig.settings(), rig.kafka.bootstrap());
        Topics topics = Topics.ensure(rig.settings(), clients);
        rig.kafka.send(lines.stream()
                .map(cells -> new ProducerRecord<>(
                        rig.topic(cells[0]),
                        0,
                        Long.parseLong(cells[2]) + shift,
                        HexFormat.of().parseHex(cells[3]),
                        HexFormat.of().parseHex(cells[4])))
                .toList());
        try (var consumer = clients.reader("migration", 10)) {
            return new Migration(topics, consumer).read();
        }
    }
}
