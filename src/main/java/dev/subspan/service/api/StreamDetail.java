package dev.subspan.service.api;

import dev.subspan.engine.Detail;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.ModelView;
import dev.subspan.view.History;

/**
 * All that can be shown of a stream.
 *
 * @param history what has happened since this instance loaded it
 * @param solving whether a full solve is queued or running
 */
public record StreamDetail(
        StreamSummary summary,
        ModelView model,
        History history,
        boolean solving,
        boolean baseline,
        Detail detail,
        HealthStatus health) {

    public StreamDetail(StreamSummary summary, ModelView model, History history, boolean solving) {
        this(summary, model, history, solving, false, Detail.NORMAL, HealthStatus.UNWATCHED);
    }
}
