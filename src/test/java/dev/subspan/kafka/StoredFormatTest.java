package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

/** What each format stores in Kafka around a model's bytes. Every later release must read these very literals. */
class StoredFormatTest {

    private static final String FIRST_CHUNK =
            "d4f4a0910000000100000000000000070000000200000000000004b000000005000000000000038400000003010102";
    private static final String SECOND_CHUNK =
            "894213b10000000100000000000000070000000200000000000004b0000000050000000000000384000000030103";
    private static final String SUMMARY_ALONE =
            "b531704a0000000100000000000000070000000100000000000004b00000000500000000000003840000000301";
    private static final Summary SUMMARY = new Summary(1200, 5, 900, 3, true);

    private final Checkpoints checkpoints = new Checkpoints(new Topic("state", 4, 1 << 20), 2, 2);

    @Test
    void formatOnesChunksAreFoundUnderTheirKeysAndJoined() {
        note(10, "2/1/0/hall/pump-7", FIRST_CHUNK);
        note(11, "2/1/1/hall/pump-7", SECOND_CHUNK);

        assertThat(checkpoints.find("hall/pump-7").sound())
                .containsExactly(new StoredStream.Checkpoint(1, 7, SUMMARY, List.of(10L, 11L)));
        assertThat(Chunk.join(List.of(bytes(FIRST_CHUNK), bytes(SECOND_CHUNK)))).containsExactly(1, 2, 3);
    }

    @Test
    void formatOnesSummaryAloneTellsWhichIdsAreUsed() {
        note(12, "2/2/0/pump-7", SUMMARY_ALONE);

        StoredStream stream = checkpoints.find("pump-7");
        assertThat(stream.sound()).isEmpty();
        assertThat(stream.nextId()).isEqualTo(5);
    }

    @Test
    void formatOnesNoteOnAnOffsetTellsWhereToReplayFrom() {
        assertThat(Bookmark.of(new OffsetAndMetadata(1500, "replay=1200 state=2"), 0))
                .isEqualTo(new Bookmark(1500, 1200, 2));
    }

    @Test
    void formatTwosNoteAndItsCopyNameTheLogs() {
        String note = "replay=1200 state=2 epoch=4 ids=AAAAAAAAAAEAAAAAAAAAAg,AAAAAAAAAAMAAAAAAAAABA last=1499,7,8";
        var bookmark = new Bookmark(1500, 1200, 2, 4, new Uuid(1, 2), new Uuid(3, 4), new Landmark(1499, 7, 8), 0);
        note(13, "2/offset/subspan", HexFormat.of().formatHex(("1500 " + note).getBytes(UTF_8)));

        assertThat(Bookmark.of(new OffsetAndMetadata(1500, note), 0)).isEqualTo(bookmark);
        assertThat(checkpoints.bookmark("subspan")).isEqualTo(bookmark);
        assertThat(checkpoints.bookmark("another")).isNull();
        assertThat(Bookmark.of(new OffsetAndMetadata(1500, note + " copies=1"), 0))
                .isEqualTo(bookmark.copiedAgain());
        assertThat(bookmark.copiedAgain().toOffset().metadata()).isEqualTo(note + " copies=1");
    }

    @Test
    void formatTwosCursorTellsHowFarSegmentsAreWritten() {
        note(
                14,
                "2/segments/hall/pump-7",
                "bf68706f736974696f6e01646f70656e026870726576696f75730365737461727404"
                        + "647365656e05646c617374f66573686966740665666c6f6f7207ff");

        assertThat(checkpoints.cursor("hall/pump-7")).isEqualTo(new SegmentCursor(1, 2, 3, 4L, 5, null, 6, 7));
    }

    @Test
    void aLightCheckpointIsKnownByItsHead() {
        note(
                15,
                "2/0/0/pump-7",
                "bedd7c3f0000000100000000000000070000000100000000000004b0000000050000000000000384000000030201");

        assertThat(checkpoints.find("pump-7").summary()).isEqualTo(new Summary(1200, 5, 900, 3, false, true));
    }

    @Test
    void aMarkTellsHowFarAStreamHasLearnedAhead() {
        note(16, "2/ahead/hall/pump-7", HexFormat.of().formatHex("1800 held".getBytes(UTF_8)));
        note(17, "2/ahead/plant", HexFormat.of().formatHex("1900 written".getBytes(UTF_8)));

        assertThat(checkpoints.mark("hall/pump-7")).isEqualTo(new AheadMark(1800, false));
        assertThat(checkpoints.mark("plant")).isEqualTo(new AheadMark(1900, true));
        assertThat(checkpoints.mark("other").until()).isZero();
    }

    private void note(long offset, String key, String hex) {
        checkpoints.note(new ConsumerRecord<>("state", 2, offset, key.getBytes(UTF_8), bytes(hex)));
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
