package dev.subspan.service.edits;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Segment;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Topic;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;

/** A real model with its log and its segments, and no broker. Samples are a second apart from time 0. */
final class EditedStream {

    /** The first level, with its first channel a little higher. */
    static final int FAULT = 4;

    private static final double[][] LEVELS = {
        {10, 50, 5, 100}, {30, 20, 9, 140}, {60, 80, 2, 60}, {90, 10, 14, 20}, {12.2, 50, 5, 100}
    };
    private static final Topic TOPIC = new Topic("edits", 1, 1 << 20);

    StreamModel model;
    StreamEdits log = StreamEdits.NONE;

    private final ModelOptions options;
    private final Random noise = new Random(1);
    private final Map<Long, Segment> segments = new TreeMap<>();
    private final List<Sample> all = new ArrayList<>();
    private int samples;

    EditedStream() {
        this(ModelOptions.defaults(Preset.SENSORS));
    }

    EditedStream(ModelOptions options) {
        this.options = options;
        model = StreamModel.create(options);
    }

    /** Takes pairs of a level and a count, and returns the answer in the middle of the last. */
    Answer run(int... visits) {
        Answer middle = null;
        for (int v = 0; v < visits.length; v += 2) {
            List<Sample> visit = new ArrayList<>();
            for (int i = 0; i < visits[v + 1]; i++) {
                double[] values = LEVELS[visits[v]].clone();
                for (int c = 0; c < values.length; c++) {
                    values[c] += noise.nextGaussian();
                }
                visit.add(new Sample(null, 1000L * samples++, null, values));
            }
            all.addAll(visit);
            middle = model.acceptAndSolve(visit).get(visit.size() / 2);
        }
        model.editing().drainUnmergedSegments().forEach(segment -> segments.put(segment.position(), segment));
        return middle;
    }

    int samples() {
        return samples;
    }

    Effect edit(Request request) {
        return keep(editor().edit(request, null, new Evidence(past(), all), false));
    }

    Effect preview(Request request) {
        return Effect.of(editor().edit(request, null, new Evidence(past(), all), true), past(), true);
    }

    Effect teach(String name, int from, int to) {
        return edit(Request.teach(name, 1000L * from, 1000L * to));
    }

    Effect relabel(String name, int from, int to) {
        return edit(Request.relabel(name, 1000L * from, 1000L * to));
    }

    Effect undo(long edit) {
        return keep(editor().undo(edit, null, false));
    }

    /** From the stored bytes, with the log's records in the reverse order. */
    void restart() throws Exception {
        model = StreamModel.restore(ModelFile.decode(ModelFile.encode(model.state())), options);
        List<Entry> read = new ArrayList<>();
        for (Entry entry : log.entries()) {
            read.add(EditRecords.decode(EditRecords.of(TOPIC, "pump", entry).value()));
        }
        Collections.reverse(read);
        log = StreamEdits.NONE.with(read);
    }

    /** The past under the standing edits, with each visit as one piece. */
    List<Corrections.Piece> visits() {
        List<Corrections.Piece> visits = new ArrayList<>();
        for (Written each : past()) {
            for (var piece : log.corrections().apply(each.cluster(), each.position(), each.start(), each.end())) {
                boolean goesOn = !visits.isEmpty()
                        && visits.get(visits.size() - 1).regime().equals(piece.regime());
                long start = goesOn ? visits.remove(visits.size() - 1).start() : piece.start();
                visits.add(
                        new Corrections.Piece(start, piece.end(), piece.regime().cluster(), piece.regime()));
            }
        }
        return visits;
    }

    /** Seconds by name, or by id where there is none. */
    Map<String, Long> usage() {
        Map<String, Long> usage = new TreeMap<>();
        visits().forEach(visit -> usage.merge(label(visit.regime()), (visit.end() - visit.start()) / 1000, Long::sum));
        return usage;
    }

    static String label(Corrections.Regime regime) {
        return Objects.requireNonNullElse(regime.name(), "#" + regime.cluster());
    }

    private Effect keep(Change change) {
        log = change.after();
        return Effect.of(change, past(), false);
    }

    private Editor editor() {
        return new Editor(log, model, new Editor.Moment(samples, 1000L * (samples - 1), 1000L * samples));
    }

    private List<Written> past() {
        return segments.values().stream()
                .map(each -> new Written(
                        each.cluster(),
                        each.position(),
                        1000 * each.position(),
                        1000 * (each.ended() ? each.position() + each.samples() : samples)))
                .toList();
    }
}
