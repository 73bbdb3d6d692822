package dev.subspan.codec.record;

import dev.subspan.codec.record.FieldValue.Item;
import dev.subspan.codec.record.FieldValue.Place;
import dev.subspan.codec.record.Piece.Text;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Qualifiers;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.Times;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the readings among the leaves of a record or a row, whatever its form. An object in a list is a reading of its
 * own if it has a tag or a time, and it inherits the texts and the time of what encloses it.
 */
public final class Pieces {

    /** Stands for the name of a list, which is the tag where its items have none. */
    private static final String LIST = "the list's name";

    private static final List<String> BARE = List.of("");

    private final @Nullable Pieces outer;
    private final @Nullable Item item;
    private final Function<String, @Nullable Long> times;
    private final List<Text> texts = new ArrayList<>();
    private final List<FieldValue> numbers = new ArrayList<>();
    private @Nullable FieldValue value;
    private @Nullable FieldValue quality;
    private double time = Double.NaN;
    private double elapsed = Double.NaN;
    private boolean tagged;
    private boolean surelyTagged;

    /** A number that could be a recent time, whatever its name. */
    private double epoch = Double.NaN;

    /** By their holders. */
    private final Map<String, FieldValue> qualities = new HashMap<>();

    private Pieces(@Nullable Pieces outer, @Nullable Item item, Function<String, @Nullable Long> times) {
        this.times = times;
        this.outer = outer;
        this.item = item;
    }

    /** {@code time} is the whole record's, in milliseconds, or NaN. */
    public static List<Piece> of(List<FieldValue> leaves, double time, Function<String, @Nullable Long> times) {
        Pieces top = new Pieces(null, null, Double.isNaN(time) ? times : Times::iso);
        Map<Item, Pieces> items = new LinkedHashMap<>();
        for (FieldValue leaf : leaves) {
            top.groupOf(leaf.place().item, items, times).take(leaf);
        }
        top.time = Double.isNaN(time) ? top.time : time;
        List<Piece> pieces = new ArrayList<>();
        for (Pieces group : items.values()) {
            if (group.isReading()) {
                group.addTo(pieces);
            } else {
                top.numbers.addAll(group.numbers);
            }
        }
        if (!pieces.isEmpty()) {
            top.numbers.removeIf(Pieces::isEpoch);
        }
        if (Double.isNaN(top.time) && !pieces.isEmpty()) {
            top.time = pieces.get(0).time();
        }
        top.addTo(pieces);
        return pieces;
    }

    private Pieces groupOf(@Nullable Item wanted, Map<Item, Pieces> items, Function<String, @Nullable Long> reader) {
        if (wanted == null) {
            return this;
        }
        Pieces group = items.get(wanted);
        if (group == null) {
            group = new Pieces(groupOf(wanted.outer(), items, reader), wanted, reader);
            group.texts.add(new Text(LIST, Text.UNRANKED - 1, wanted.list()));
            items.put(wanted, group);
        }
        return group;
    }

    private void take(FieldValue leaf) {
        Place place = leaf.place();
        if (takeTime(leaf)) {
            return;
        }
        boolean channel = place.role == Role.CHANNEL || place.role == Role.CHOSEN || place.role == Role.TIME_OR_CHANNEL;
        boolean number = !Double.isNaN(leaf.number()) || leaf.text() == null;
        if (Double.isNaN(epoch) && place.hint == Hint.NONE && place.role != Role.CHOSEN && isEpoch(leaf)) {
            epoch = Times.millis(leaf.number());
        }
        if (place.hint == Hint.QUALITY && !place.holder.isEmpty()) {
            qualities.putIfAbsent(place.holder, leaf);
        }
        if (place.hint == Hint.VALUE) {
            value = value == null || isBetter(leaf, value) ? leaf : value;
        } else if (place.hint == Hint.QUALITY) {
            quality = quality == null || place.rank < quality.place().rank ? leaf : quality;
        } else if (place.hint == Hint.TAG && !leaf.asText().isEmpty()) {
            tagged |= place.role == Role.TAG || !number || !channel || place.within.equals("alias");
            surelyTagged |= place.isSure || place.role == Role.TAG;
            texts.add(new Text(nameOf(place), place.rank, Limits.name(leaf.asText())));
        } else if (place.hint == Hint.NONE && !(number && channel) && place.role != Role.EXCLUDED) {
            String text = leaf.asText();
            // Sequence numbers and hours repeat as the names of machines do, so a number is a name only in an id field.
            if (text.length() <= Limits.NAME_LENGTH && (place.isId || Double.isNaN(Numbers.plain(text)))) {
                texts.add(new Text(nameOf(place), Text.UNRANKED, text));
            }
        }
        if (number && channel && !place.isVersion) {
            numbers.add(leaf);
        }
    }

    private static boolean isEpoch(FieldValue leaf) {
        return Times.isRecent(leaf.number());
    }

    private static String nameOf(Place place) {
        return place.item == null ? place.path : place.item.list() + "." + place.within;
    }

    /** A table may have a column for each type of value, of which a row fills one. */
    private static boolean isBetter(FieldValue leaf, FieldValue than) {
        boolean filled = !Double.isNaN(leaf.number());
        return filled == Double.isNaN(than.number()) ? filled : leaf.place().rank < than.place().rank;
    }

    private boolean takeTime(FieldValue leaf) {
        Role role = leaf.place().role;
        double found;
        if (!Double.isNaN(leaf.number())) {
            if (role == Role.TIME_OR_CHANNEL && leaf.place().within.equals("t")) {
                elapsed = Times.millis(leaf.number());
            }
            boolean clock = role == Role.TIME || (role == Role.TIME_OR_CHANNEL && Times.isDate(leaf.number()));
            found = clock ? Times.millis(leaf.number()) : Double.NaN;
        } else {
            String text = leaf.text();
            boolean named = role == Role.TIME || role == Role.TIME_OR_CHANNEL;
            Long iso = text == null || text.length() < 10
                    ? null
                    : named ? times.apply(text) : text.charAt(0) > '9' ? null : Times.iso(text);
            found = iso == null || leaf.place().hint == Hint.TAG ? Double.NaN : (double) iso;
        }
        time = Double.isNaN(time) ? found : time;
        return role == Role.TIME || !Double.isNaN(found);
    }

    private boolean isReading() {
        return item != null
                && (tagged
                        || !Double.isNaN(time)
                        || (value != null && !Double.isNaN(epoch))
                        || (outer != null && outer.isReading()));
    }

    private void addTo(List<Piece> pieces) {
        List<Text> all = new ArrayList<>();
        double at = !Double.isNaN(time) || value == null ? time : elapsed;
        for (Pieces group = this; group != null; group = group.outer) {
            for (Text text : group.texts) {
                // A text of an enclosing object is a tag only if the reading has no tag of its own.
                boolean distant = group != this && tagged && text.rank() >= 0;
                all.add(distant ? new Text(text.field(), Text.UNRANKED, text.value()) : text);
            }
            at = Double.isNaN(at) ? group.time : at;
        }
        at = Double.isNaN(at) && value != null ? epoch : at;
        String flag = quality == null ? null : flagOf(quality);
        FieldValue lone = value;
        // Beside a reading's value, numbers such as its quality are about it. Any others make it one channel of
        // several.
        boolean alone = numbers.stream().allMatch(other -> isAbout(other, lone));
        if (lone != null && alone) {
            boolean unpicked = lone.place().role == Role.EXCLUDED;
            pieces.add(new Piece(all, at, BARE, new double[] {lone.number()}, flag, item != null, unpicked));
        } else if (!numbers.isEmpty()) {
            Set<String> holders = new HashSet<>();
            numbers.stream()
                    .filter(leaf -> leaf.place().hint == Hint.NONE && qualities.containsKey(leaf.place().holder))
                    .forEach(leaf -> holders.add(leaf.place().holder));
            List<FieldValue> kept = numbers.stream()
                    .filter(leaf -> leaf.place().hint != Hint.QUALITY || !holders.contains(leaf.place().holder))
                    .toList();
            boolean classic = qualities.values().stream().anyMatch(code -> code.number() == 192);
            List<String> fields = kept.stream().map(this::fieldOf).toList();
            double[] values = kept.stream()
                    .mapToDouble(
                            leaf -> isBad(qualities.get(leaf.place().holder), classic) ? Double.NaN : leaf.number())
                    .toArray();
            pieces.add(new Piece(all, at, fields, values, holders.isEmpty() ? flag : null, item != null, false));
        }
    }

    /** Siemens' code 0 is bad, 1 is uncertain, and 2 and 3 are good, whichever of them most readings carry. */
    private static String flagOf(FieldValue quality) {
        return isSiemens(quality.place(), "qc") && quality.number() <= 3
                ? quality.number() == 0 ? "Bad" : "Good"
                : quality.asText();
    }

    private static boolean isSiemens(Place place, String field) {
        return place.item != null && place.item.list().equals("vals") && place.within.equals(field);
    }

    /** The flag of one value among several. Code 0 is bad only where another value has the good code of OPC Classic. */
    private static boolean isBad(@Nullable FieldValue flag, boolean classic) {
        return flag != null
                && (Qualifiers.isBad(flag.asText())
                        || flag.number() >= 0x8000_0000L
                        || (flag.number() >= (classic ? 0 : 4) && flag.number() < 64 && flag.number() % 4 == 0));
    }

    private boolean isAbout(FieldValue number, @Nullable FieldValue lone) {
        Place place = number.place();
        if (lone == null || !Objects.equals(place.item, item)) {
            return false;
        } else if (place.hint == Hint.VALUE) {
            return Double.isNaN(number.number()) || number.number() == lone.number();
        }
        return place.hint != Hint.NONE
                || place.within.equals("t")
                || isSiemens(place, "qx")
                || (tagged && (place.isId || isEpoch(number) || Double.isNaN(number.number())))
                || (surelyTagged && lone.place().isSure && place.role != Role.CHOSEN);
    }

    private String fieldOf(FieldValue leaf) {
        String within = leaf.place().within;
        if (item == null) {
            return leaf.place().item == null ? within : leaf.place().path;
        }
        int dot = within.indexOf('.');
        return dot > 0 && within.regionMatches(true, 0, "values", 0, dot) ? within.substring(dot + 1) : within;
    }
}
