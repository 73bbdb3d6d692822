package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One model for all the streams of a file. It hears them in turns, each long enough to show how the signal moves. */
final class FleetModel {
    private static final int TURN = 4096;

    /** The waiting rows hold about this many values at most. With very many streams, turns are shorter. */
    private static final long MOST_VALUES = 4_000_000;

    private static final long VALUES_A_ROW_COSTS = 16;

    private final StreamModel model;
    private final GuidedModel guided;
    private final RegimeSummary regimes = new RegimeSummary();
    private final Map<String, List<Row>> waiting = new LinkedHashMap<>();
    private long values;
    private long rejected;

    FleetModel(StreamModel model, GuidedModel.Guidance guidance) {
        this.model = model;
        guided = new GuidedModel(model, new GuidedModel.Guidance(guidance.name(), null));
    }

    void add(String stream, Row row) {
        List<Row> own = waiting.computeIfAbsent(stream, name -> new ArrayList<>());
        own.add(row);
        values += cost(row);
        if (own.size() == TURN) {
            hear(own);
        } else if (values > MOST_VALUES) {
            hear(Collections.max(waiting.values(), Comparator.comparingInt(List::size)));
        }
    }

    StreamModel finish() {
        waiting.values().forEach(this::hear);
        model.settleAll();
        model.drainSegments();
        return model;
    }

    void summarise() {
        Messages.say("the saved model, of " + Messages.count(waiting.size(), "stream") + ": "
                + Messages.count(model.outline().clusters(), "cluster")
                + (rejected == 0 ? "" : "; it leaves out " + Messages.count(rejected, "row") + " that did not fit"));
        regimes.lines(model.view()).forEach(Messages::say);
    }

    private void hear(List<Row> rows) {
        for (Answer answer : guided.answer(rows)) {
            regimes.add(answer);
            rejected += answer.status() == Answer.Status.REJECTED ? 1 : 0;
        }
        model.drainEvents();
        values -= rows.stream().mapToLong(FleetModel::cost).sum();
        rows.clear();
    }

    private static long cost(Row row) {
        return VALUES_A_ROW_COSTS + (row.reading() instanceof Sample sample ? sample.values().length : 0);
    }
}
