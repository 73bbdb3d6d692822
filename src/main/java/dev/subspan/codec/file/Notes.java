package dev.subspan.codec.file;

import dev.subspan.codec.counter.Verdict;
import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user what a reader passed over. */
final class Notes {

    private static final int MOST_LISTED = 12;
    private static final int MOST_ASIDES = 5;

    private static final int MOST_REASONS = 1000;

    private final String file;
    private final Consumer<String> out;
    private final Set<String> lateText = new HashSet<>();
    private boolean toldOfEncoding;
    private long asides;

    /** What is said of fields waits until it is known whether they are tags. */
    private final List<Runnable> ofFields = new ArrayList<>();

    private final Map<String, String> reasons = new LinkedHashMap<>();
    private final Set<String> besideValues = new LinkedHashSet<>();
    private List<String> unmatched = List.of();
    private @Nullable Boolean joined;
    private String form = "";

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
                    + " as time, text, ids or labels; --columns picks the channels"));
        }
    }

    void leftOutAt(String place, String field) {
        unlessJoined(
                () -> aside(place, "left out " + SafeText.quoted(field) + " wherever it is text, a time or an id"));
    }

    /** For {@code inspect}: what a field that is no channel was taken for. */
    void field(String name, Role role) {
        if (reasons.size() < MOST_REASONS) {
            reasons.putIfAbsent(name, role.reason());
        }
    }

    /** A column of numbers that is no channel if the rows turn out to be readings. */
    void fieldOfReadings(String name) {
        if (besideValues.size() < MOST_REASONS) {
            besideValues.add(name);
        }
    }

    void form(String words) {
        form = form.isEmpty() ? words : form + ", " + words;
    }

    /** Names in the settings that are no columns, and so must be tags. */
    void expectTags(List<String> names) {
        unmatched = names;
    }

    void checkTags(Set<String> tags) {
        Map<String, String> spellings = new HashMap<>();
        List<String> twins = new ArrayList<>();
        for (String tag : tags) {
            String other = spellings.putIfAbsent(Names.fold(tag).replaceFirst("\\.$", ""), tag);
            if (other != null) {
                twins.addAll(List.of(other, tag));
            }
        }
        sayOf(
                "the tags ",
                twins,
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
            besideValues.forEach(name -> reasons.put(name, "beside the reading's value"));
        }
        plan.explain(reasons);
        form(Plan.FORM);
        say(plan.describe());
        sayOf("left out ", beside, " as being about the readings; --columns picks the values, with --tag-column");
    }

    void notJoining(@Nullable String doubt) {
        joined = false;
        ofFields.forEach(Runnable::run);
        if (doubt != null) {
            say(doubt);
        }
    }

    void tagsWithoutNumbers(List<String> tags) {
        tags.forEach(tag -> reasons.put(tag, "a tag without numbers"));
        sayOf("left out ", tags, " as tags without numbers");
    }

    void counters(List<String> dropped, List<String> rated) {
        dropped.forEach(channel -> reasons.put(channel, Verdict.REASON));
        sayOf("left out ", dropped, " as clocks or counters; --counters keep or rate overrules, and so does --columns");
        sayOf("took the rates of ", rated, ", which behave as counters");
    }

    void onlyCounters(List<String> channels) {
        sayOf("kept ", channels, " though all only rise; if they are counters, give --counters rate");
    }

    void ramps(List<String> channels) {
        sayOf("kept ", channels, " though they only rise; if they are clocks or counters, give --ignore-columns");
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

    String form() {
        return form;
    }

    Map<String, String> reasons() {
        return reasons;
    }

    private void sayOf(String before, List<String> names, String after) {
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
        field(channel, Role.CHANNEL);
        leftOut(List.of(SafeText.quoted(channel)));
    }

    void notUtf8() {
        if (!toldOfEncoding) {
            toldOfEncoding = true;
            out.accept(file + " is not UTF-8, and is read as Windows-1252; --encoding names another");
        }
    }

    /** Something passed over among the rows. Only the first few are told. */
    void aside(String place, String what) {
        if (++asides <= MOST_ASIDES) {
            out.accept(
                    file + " " + place + ": " + what + (asides == MOST_ASIDES ? "; more of the kind go untold" : ""));
        }
    }

    Set<String> lateText() {
        return lateText;
    }
}
