package dev.subspan.codec.file;

import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user what a reader passed over. */
final class Notes {

    private static final int MOST_LISTED = 12;
    private static final int MOST_NOTES_ON_ROWS = 5;

    private static final int MOST_REASONS = 1000;

    final Mapping.Builder mapping = new Mapping.Builder();

    private final String file;
    private final Consumer<String> out;
    private final Set<String> lateText = new HashSet<>();
    private boolean toldOfEncoding;
    private long notesOnRows;

    /** What is said of fields waits until it is known whether they are tags. */
    private final List<Runnable> ofFields = new ArrayList<>();

    private final Set<String> besideValues = new LinkedHashSet<>();
    private List<String> unmatched = List.of();
    private @Nullable Boolean joined;
    private @Nullable String streams;

    Notes(String file, Consumer<String> out) {
        this.file = file;
        this.out = out;
    }

    void passedOver(List<String> places) {
        if (!places.isEmpty()) {
            out.accept(file + ": passed over " + SafeText.list(places) + " as a title or units");
        }
    }

    void leftOut(List<String> titles) {
        if (!titles.isEmpty()) {
            unlessJoined(() -> say("left out " + SafeText.list(titles)
                    + " as text, ids, labels or other times; --columns picks the channels"));
        }
    }

    void leftOutAt(String place, String field) {
        unlessJoined(
                () -> sayAt(place, "left out " + SafeText.quoted(field) + " wherever it is text, a time or an id"));
    }

    void suggestStreams(String column) {
        streams = SafeText.quoted(column)
                + " seems to name several machines, whose rows are taken as one stream; --stream-column parts them";
    }

    /** A column of numbers that is no channel if the rows turn out to be readings. */
    void fieldOfReadings(String name) {
        if (besideValues.size() < MOST_REASONS) {
            besideValues.add(name);
        }
    }

    /** Names in the settings that are no columns, and so must be tags. */
    void expectTags(List<String> names) {
        unmatched = names;
    }

    void checkTags(Set<String> tags) {
        Map<String, String> spellings = new HashMap<>();
        List<String> lookalikes = new ArrayList<>();
        for (String tag : tags) {
            String other = spellings.putIfAbsent(Names.fold(tag).replaceFirst("\\.$", ""), tag);
            if (other != null) {
                lookalikes.addAll(List.of(other, tag));
            }
        }
        sayOf(
                "the tags ",
                lookalikes,
                " are spelled almost alike, and are separate channels; --ignore-columns leaves tags out");
        unmatched.stream()
                .filter(name -> !FieldRules.names(name, List.copyOf(tags)))
                .forEach(name -> say(
                        "there is no column " + SafeText.quoted(name) + ", nor such a tag among the first readings"));
    }

    /** {@code bare} says that each reading is one value, so that the row's other numbers are left out. */
    void joining(Plan plan, boolean bare) {
        joined = true;
        List<String> beside = bare
                ? besideValues.stream()
                        .filter(name -> Hint.of(name) == Hint.NONE)
                        .toList()
                : List.of();
        if (bare) {
            beside.forEach(name -> mapping.leaveOut(name, "beside the reading's value"));
        }
        mapping.join(plan);
        say(plan.describe());
        sayOf("left out ", beside, " as being about the readings; --columns picks the values, with --tag-column");
    }

    void notJoining(@Nullable String doubt) {
        joined = false;
        ofFields.forEach(Runnable::run);
        mapping.join(null);
        if (doubt != null || streams != null) {
            say(String.valueOf(doubt != null ? doubt : streams));
        }
    }

    void tagsWithoutNumbers(List<String> tags) {
        tags.forEach(tag -> mapping.leaveOut(tag, "a tag without numbers"));
        sayOf("left out ", tags, " as tags without numbers");
    }

    /** How many things of a kind there were, if any. */
    void count(long count, String things) {
        if (count > 0) {
            say(things + ": " + count);
        }
    }

    void say(String line) {
        out.accept(file + ": " + line);
    }

    void sayOf(String before, List<String> names, String after) {
        if (!names.isEmpty()) {
            say(before + SafeText.list(quoted(names)) + after);
        }
    }

    private void unlessJoined(Runnable note) {
        if (joined == null && ofFields.size() <= MOST_LISTED) {
            ofFields.add(note);
        } else if (joined != null && !joined) {
            note.run();
        }
    }

    private static List<String> quoted(List<String> names) {
        return names.stream().map(SafeText::quoted).toList();
    }

    /** A channel that was empty so far has turned out to hold text. */
    void leftOutLate(String channel) {
        lateText.add(channel);
        mapping.field(channel, Role.CHANNEL);
        leftOut(List.of(SafeText.quoted(channel)));
    }

    void notUtf8() {
        if (!toldOfEncoding) {
            toldOfEncoding = true;
            out.accept(file + " is not UTF-8, and is read as Windows-1252; --encoding names another");
        }
    }

    /** A note about one row. Only the first few are shown. */
    void sayAt(String place, String what) {
        if (++notesOnRows <= MOST_NOTES_ON_ROWS) {
            out.accept(file + " " + place + ": " + what
                    + (notesOnRows == MOST_NOTES_ON_ROWS ? "; more of the kind go untold" : ""));
        }
    }

    Set<String> lateText() {
        return lateText;
    }
}
