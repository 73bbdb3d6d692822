package dev.subspan.codec.file;

import dev.subspan.codec.text.SafeText;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user what a reader passed over. */
final class Notes {

    private static final int MOST_LISTED = 12;
    private static final int MOST_ASIDES = 5;

    private final String file;
    private final Consumer<String> out;
    private final Set<String> lateText = new HashSet<>();
    private boolean toldOfEncoding;
    private long asides;

    Notes(String file, Consumer<String> out) {
        this.file = file;
        this.out = out;
    }

    void passedOver(List<String> places) {
        if (!places.isEmpty()) {
            out.accept(file + ": passed over " + list(places) + " as a title or units");
        }
    }

    void leftOut(List<String> titles) {
        if (!titles.isEmpty()) {
            out.accept(file + ": left out " + list(titles)
                    + " as time, text, ids or labels; --columns picks the channels");
        }
    }

    /** A channel that was empty so far has turned out to hold text. */
    void leftOutLate(String channel) {
        lateText.add(channel);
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

    private static String list(List<String> items) {
        int shown = Math.min(items.size(), MOST_LISTED);
        return String.join(", ", items.subList(0, shown))
                + (shown < items.size() ? " and " + (items.size() - shown) + " more" : "");
    }
}
