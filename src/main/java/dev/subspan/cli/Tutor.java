package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.StreamModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives rows to a model, and with them what the user says of them: their names, and how many are healthy. */
final class Tutor {

    /**
     * @param lesson gives a row's name, or an empty one; null where no row has any
     * @param healthyRows 0 for no baseline
     */
    record Guidance(@Nullable Function<Row, String> lesson, long healthyRows) {}

    private final StreamModel model;
    private final Guidance guidance;
    private long rows;

    /** A name that came while the model warmed up, and how many of the latest rows had it. */
    private String owed = "";

    private int owedRows;

    Tutor(StreamModel model, Guidance guidance) {
        this.model = model;
        this.guidance = guidance;
    }

    /** Each row is answered before its name is used. */
    List<Answer> answer(List<Row> given) {
        List<Answer> answers = new ArrayList<>(given.size());
        for (int from = 0, to = 1; to <= given.size(); to++) {
            String name = guidance.lesson() == null ? "" : guidance.lesson().apply(given.get(to - 1));
            boolean lastHealthy = ++rows == guidance.healthyRows();
            if (to == given.size() || lastHealthy || !name.isEmpty() || !owed.isEmpty()) {
                answers.addAll(model.acceptAndSolve(
                        given.subList(from, to).stream().map(Row::reading).toList()));
                from = to;
                if (answers.get(to - 1).status() != Answer.Status.REJECTED) {
                    teach(name);
                }
                if (lastHealthy) {
                    takeBaseline();
                }
            }
        }
        return answers;
    }

    private void teach(String name) {
        try {
            if (!name.isEmpty()) {
                owedRows = name.equals(owed) ? owedRows + 1 : 1;
                owed = model.teachLatest(name, owedRows) < 0 ? name : "";
            } else if (!owed.isEmpty() && model.outline().clusters() > 0) {
                model.name(model.view().clusters().get(0).id(), owed);
                owed = "";
            } else {
                owedRows = 0;
            }
        } catch (IllegalArgumentException e) {
            throw new UsageException("--teach-column: " + e.getMessage(), e);
        }
    }

    private void takeBaseline() {
        try {
            model.baseline(true);
        } catch (IllegalArgumentException e) {
            throw new UsageException("--baseline-rows " + guidance.healthyRows() + ": " + e.getMessage(), e);
        }
    }
}
