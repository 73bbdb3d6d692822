package dev.subspan.service.pipeline.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.live.Arrival;
import dev.subspan.codec.live.Intake;
import dev.subspan.codec.live.Origin;
import dev.subspan.codec.live.Released;
import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The fixtures hold three tags with aliases: before their shape was known, and after the first reading of scan 33. */
class InputStateTest {

    private static final long START = 1_797_850_000_000L;

    @Test
    void heldRowsOpen() throws IOException {
        Intake intake = new Intake(InputState.split(fixture("held")).input().intake(), Settings.defaults(), note -> {});
        Released first = intake.atEnd(true).released.get(0);
        assertThat(first.sample().channels()).containsExactly("t0", "t1", "t2");
        assertThat(first.sample().values()).containsExactly(0, 1, 2);
        assertThat(first.origin()).isEqualTo(new Origin(2, 2, -1));
    }

    @Test
    void aHalfJoinedInstantOpensWithItsAliasesAndCounters() throws IOException {
        InputState.Parts parts = InputState.split(fixture("joined"));
        assertThat(parts.model()).containsExactly(1, 2, 3);
        assertThat(parts.input().key()).asString().isEqualTo("pump");
        assertThat(parts.input().channels())
                .isEqualTo(new ChannelMapper.State(0, List.of("uptime"), Map.of("kwh", new Rate(5, 7L, 2)), Map.of()));

        Intake intake = new Intake(parts.input().intake(), Settings.defaults(), note -> {});
        var decoder = new RecordDecoder(Settings.defaults());
        decoder.givePieces(true);
        String record = "{\"metrics\":[{\"alias\":1,\"timestamp\":" + (START + 33_000) + ",\"value\":100}]}";
        Row row = ((Decoded.Readings) decoder.decode(record.getBytes(UTF_8)))
                .rows()
                .get(0);
        Arrival arrival = new Arrival((Sample) row.reading(), row.pieces(), new Origin(2, 100, -1));
        intake.take(List.of(row.reading()), i -> arrival, Intake.Spread.ONE, true);
        Sample sample = intake.atEnd(true).released.get(0).sample();
        assertThat(sample.timestamp()).isEqualTo(START + 33_000);
        assertThat(sample.values()).containsExactly(99, 100, 98);
    }

    @Test
    void aReaderOfModelFilesTakesItForANewerFormatAndAnyDamageShows() throws IOException {
        byte[] checkpoint = fixture("joined");
        assertThatThrownBy(() -> ModelFile.decode(checkpoint)).hasMessageContaining("format " + InputState1001.FORMAT);
        checkpoint[40] ^= 1;
        assertThatThrownBy(() -> ModelFile.decode(InputState.split(checkpoint).model()))
                .hasMessageContaining("damaged");
    }

    @Test
    void aPlainStreamsCheckpointIsItsModelFile() {
        assertThat(InputState.PLAIN.before(new byte[] {1, 2})).containsExactly(1, 2);
    }

    private static byte[] fixture(String name) throws IOException {
        try (var in = InputStateTest.class.getResourceAsStream(name + "-1001.bin")) {
            return in.readAllBytes();
        }
    }
}
