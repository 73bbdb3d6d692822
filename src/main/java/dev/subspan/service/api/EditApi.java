package dev.subspan.service.api;

import dev.subspan.engine.StreamModel;
import dev.subspan.service.edits.Effect;
import dev.subspan.service.edits.Request;
import dev.subspan.service.edits.StreamEdits;
import io.vertx.core.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Changes that are logged and can be undone. No method blocks, and a future fails with an {@link ApiException}. */
public interface EditApi {

    Future<StreamEdits> list(String stream);

    /** Names, teaches, merges or relabels. A dry run changes nothing. */
    Future<Effect> edit(String stream, Request request, @Nullable String by, boolean dryRun);

    Future<Effect> undo(String stream, long edit, @Nullable String by, boolean dryRun);

    /**
     * Changes the baseline, and gives the edit's id.
     *
     * @param change runs on the model's thread, unless the request is a repeat; its IllegalArgumentException is a conflict
     */
    Future<Long> baseline(String stream, Request request, @Nullable String by, Consumer<StreamModel> change);
}
