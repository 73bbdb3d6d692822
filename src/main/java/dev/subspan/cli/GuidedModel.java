package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.StreamModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives rows to a model, and with them what the user says of them: their names, and which are healthy. */
final class GuidedModel {

    /**
     * @param name gives a row's name, or an empty one; null where no row has any
     * @param healthy null for no baseline
     */
    record Guidance(@Nullable Function<Row, String> name, HealthyRange.@Nullable Bounds healthy) {}

    private final StreamModel model;
    private final Guidance guidance;
    private final @Nullable HealthyRange healthy;

    /** A name that came while the model warmed up, and how many of the latest rows had it. */
    private String owed = "";

    private int owedRows;

    GuidedModel(StreamModel model, Guidance guidance) {
        this.model = model;
        this.guidance = guidance;
        healthy = guidance.healthy() == null ? null : new HealthyRange(guidance.healthy(), model);
    }

    /** Each row is answered before its name is used. */
    List<Answer> answer(List<Row> given) {
        List<Answer> answers = new ArrayList<>(given.size());
        for (int from = 0, to = 1; to <= given.size(); to++) {
            String name = guidance.name() == null ? "" : guidance.name().apply(given.get(to - 1));
            if (healthy != null && healthy.endsBefore(given.get(to - 1).reading())) {
                answers.addAll(accept(given.subList(from, to - 1)));
                from = to - 1;
                healthy.takeBaseline();
            }
            if (to == given.size() || !name.isEmpty() || !owed.isEmpty()) {
                answers.addAll(accept(given.subList(from, to)));
                from = to;
                if (answers.get(to - 1).status() != Answer.Status.REJECTED) {
                    teach(name);
                }
            }
        }
        return answers;
    }

    /** The input has ended. */
    void finish() {
        if (healthy != null) {
            healthy.finish();
        }
    }

    private List<Answer> accept(List<Row> rows) {
        return model.acceptAndSolve(rows.stream().map(Row::reading).toList());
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
}
