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
import dev.subspan.codec.record.Sparkplug;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
        return resource(name + "-1001.bin");
    }

    private static byte[] resource(String name) throws IOException {
        try (var in = InputStateTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    @ParameterizedTest
    @CsvSource({"sparkplug-held, 3", "sparkplug-joined, 201"})
    void aSparkplugStreamKeepsItsAliasesAndTypes(String name, int next) throws IOException {
        InputState state = InputState.split(
                        InputState.split(fixture(name)).input().before(new byte[0]))
                .input();
        Intake intake = new Intake(state.intake(), Settings.defaults(), note -> {});
        var reader = new RecordReader(Settings.defaults());
        Row row = reader.rowsOfBirth(Sparkplug.payload(
                        START + 1000L * next, List.of(Sparkplug.alias(1).intValue(0xfff0))))
                .get(0);
        intake.take(
                List.of(row.reading()),
                i -> new Arrival((Sample) row.reading(), row.pieces(), new Origin(0, next, -1)),
                Intake.Spread.ONE,
                false);
        Intake.Step last = intake.atEnd(true);
        Sample sample = last.released.get(last.released.size() - 1).sample();
        assertThat(sample.channels()).containsExactly("torque", "energy", "uptime");
        assertThat(sample.values()[0]).isEqualTo(-16);
    }

    /** The fixture has ten historical rows that wait to be joined, one that waits for births, and an angle about north. */
    @Test
    void thePastHeldRowsAndAnglesOpen() throws IOException {
        InputState state = InputState.split(resource("past-1003.bin")).input();
        Intake intake = new Intake(state.intake(), Settings.defaults(), note -> {});
        assertThat(intake.atEnd(true).released)
                .hasSize(11)
                .allMatch(row -> row.sample().values()[1] > 900);
        assertThat(new ChannelMapper(state.channels())
                        .apply(new Sample(null, null, List.of("heading"), new double[] {350}))
                        .values())
                .containsExactly(-10);
    }

    @Test
    void aStoredBirthNamesLaterData() throws IOException {
        Intake intake = new Intake(Intake.State.FRESH, Settings.defaults(), note -> {});
        var reader = new RecordReader(Settings.defaults());
        SharedBirths.offer(List.of(resource("birth.cbor")), reader, intake);
        Row row = reader.rowsOfBirth(Sparkplug.payload(
                        1_798_185_170_000L, List.of(Sparkplug.alias(2).value(70))))
                .get(0);
        intake.take(
                List.of(row.reading()),
                i -> new Arrival((Sample) row.reading(), row.pieces(), new Origin(0, 0, -1)),
                Intake.Spread.ONE,
                false);
        Sample second = intake.atEnd(true).released.get(1).sample();
        assertThat(second.channels()).containsExactly("flow", "temp");
        assertThat(second.values()[1]).isEqualTo(70);
    }

    @Test
    void opcUaFieldsKeepTheNamesThatTheirModelLearned() {
        var names = new OpcUaNames(List.of("Messages.Payload.flow.Value", "Messages.0.Payload.temp"));
        assertThat(names.of(new Sample(null, null, List.of("flow", "7.temp", "8.temp"), new double[3]))
                        .channels())
                .containsExactly("Messages.Payload.flow.Value", "Messages.0.Payload.temp", "8.temp");
    }
}
