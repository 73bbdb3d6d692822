package dev.subspan.service.edits;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One record of a stream's log. None is ever changed, so they may be read in any order and more than once. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "entry")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Entry.Edit.class, name = "edit"),
    @JsonSubTypes.Type(value = Entry.Undo.class, name = "undo"),
    @JsonSubTypes.Type(value = Entry.Generation.class, name = "generation"),
    @JsonSubTypes.Type(value = Entry.Deletion.class, name = "deletion"),
    @JsonSubTypes.Type(value = Entry.Inherited.class, name = "inherited"),
    @JsonSubTypes.Type(value = Entry.Absorbed.class, name = "absorbed")
})
public sealed interface Entry {

    /** When it was made, by the service's clock. This orders a stream's entries, and gives each its generation. */
    long at();

    /** Tells it from the stream's other entries. */
    String key();

    /**
     * A user's request that was met.
     *
     * @param samples how many samples the stream had had
     * @param latest the time of the last of them
     * @param migrated whether it was made with a release that kept no log
     */
    record Edit(
            long id,
            long at,
            @Nullable String by,
            Request request,
            Findings findings,
            long samples,
            long latest,
            String summary,
            boolean migrated)
            implements Entry {
        @Override
        public String key() {
            return "edit/" + id;
        }

        /** Where its range ends. An edit corrects the past, however far ahead its range reaches. */
        long until() {
            return Math.min(request.end(), Math.max(at, latest));
        }
    }

    record Undo(long edit, long at, @Nullable String by) implements Entry {
        @Override
        public String key() {
            return "undo/" + edit;
        }
    }

    /** A reset or an import. The segments from this position on are another model's, which earlier edits do not touch. */
    record Generation(long at, long position) implements Entry {
        @Override
        public String key() {
            return "generation/" + at;
        }
    }

    /** All that came before is forgotten, but for the highest id of an edit, which is not given again. */
    record Deletion(long at, long lastEdit) implements Entry {
        @Override
        public String key() {
            return "deletion/0";
        }
    }

    /** The names and merges that a model came with. */
    record Inherited(long at, Map<Integer, String> names, Map<Integer, Integer> aliases) implements Entry {
        @Override
        public String key() {
            return "inherited/" + at;
        }
    }

    /** A solve made one regime of two. */
    record Absorbed(long at, int stays, int goes) implements Entry {
        @Override
        public String key() {
            return "absorbed/" + at + "-" + goes;
        }
    }
}
