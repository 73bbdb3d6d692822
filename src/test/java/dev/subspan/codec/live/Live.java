package dev.subspan.codec.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.state.Cbor;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One stream's records through an intake, as a pipeline gives them. */
final class Live {

    final List<Sample> samples = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    final List<String> refusals = new ArrayList<>();
    long late;
    Intake intake;

    private final Settings settings;
    private final RecordDecoder decoder;
    private long offset;

    Live(String... assignments) {
        settings = Settings.of(assignments);
        decoder = new RecordDecoder(settings);
        decoder.givePieces(true);
        intake = new Intake(Intake.State.FRESH, settings, notes::add);
    }

    Live take(List<String> records, int batch) {
        for (int from = 0; from < records.size(); from += batch) {
            takeBytes(
                    records.subList(from, Math.min(records.size(), from + batch)).stream()
                            .map(text -> text.getBytes(UTF_8))
                            .toList(),
                    Intake.Spread.ONE);
        }
        return this;
    }

    Live takeBytes(List<byte[]> records, Intake.Spread spread) {
        List<Arrival> rows = new ArrayList<>();
        for (byte[] record : records) {
            Origin origin = new Origin(0, offset++, -1);
            Decoded decoded = decoder.decode(record);
            if (decoded instanceof Decoded.Readings readings) {
                readings.rows().forEach(row -> rows.add(new Arrival((Sample) row.reading(), row.pieces(), origin)));
            } else if (decoded instanceof Decoded.Refused refused) {
                refusals.add(refused.reason());
            }
        }
        if (!rows.isEmpty()) {
            Intake.Step step =
                    intake.take(rows.stream().<Reading>map(Arrival::sample).toList(), rows::get, spread, false);
            if (step.passes) {
                rows.forEach(row -> samples.add(row.sample()));
            }
            note(step);
        }
        return this;
    }

    Live atEnd(boolean quiet) {
        if (intake.isWaiting()) {
            note(intake.atEnd(quiet));
        }
        return this;
    }

    /** Through the stored form. */
    Live restart() throws IOException {
        intake = new Intake(Cbor.decode(Cbor.encode(intake.state()), 0, Intake.State.class), settings, notes::add);
        return this;
    }

    double[][] values() {
        return samples.stream().map(Sample::values).toArray(double[][]::new);
    }

    private void note(Intake.Step step) {
        step.released.forEach(released -> samples.add(released.sample()));
        refusals.addAll(step.refused.values());
        refusals.addAll(step.rejected.values());
        late += step.late;
    }
}
