package dev.subspan.codec.record;

import dev.subspan.codec.text.Coordinates;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Qualifiers;
import dev.subspan.codec.text.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A place in a record. Fields form a tree that is kept between records, so a name is judged once. */
final class Field {

    /** Where in a record a field lies. */
    enum Section {
        BODY(""),
        /** The contract's {@code values}, where every name is a channel's. */
        VALUES("values."),
        /** The {@code fields} of a Telegraf metric. */
        FIELDS("fields."),
        /** A metric's tags, which hold no channel. */
        TAGS("tags."),
        /** The measurement of a line of line protocol. */
        MEASUREMENT("");

        private final String prefix;

        Section(String prefix) {
            this.prefix = prefix;
        }
    }

    /** The parts of a date and a time. An array under the name of a time has them in this order. */
    private static final List<String> CALENDAR = List.of("year", "month", "day", "hour", "minute", "second");

    private static final Set<String> CONVENTIONS = Set.of(
            "payload",
            "schema",
            "tags",
            "fields",
            "op",
            "scale",
            "ddl",
            "event_count",
            "MessageType",
            "DataSetWriterId",
            "DataSetWriterName",
            "Status",
            "StatusCode");

    /** The names from the root down, with dots between. */
    final String path;

    final Role role;
    final int streamPart;
    final boolean topLevel;
    final boolean isCoordinate;

    /** Whether its name may belong to an envelope or a type that only {@link TreeReader} knows. */
    final boolean hasConvention;

    /** Milliseconds in a unit of this field if it is a part of a time, and else 0. */
    final double stampUnit;

    /** Its place in a time that is given from the year on, or -1. */
    final int calendarPart;

    /** Whether it lies within a field that is the time, as in {@code timestamp.long}. */
    final boolean withinTime;

    /** The channel that it would qualify, or as a channel its own name in the same form. */
    final Qualifiers.Name qualifier;

    /** Whether a number here is a channel's value and says nothing else, as most do. */
    final boolean isPlain;

    boolean reported;

    /** For {@link PlainJson}: the name's bytes and closing quote, and the order in which fields last came. */
    byte[] quoted = {};

    @Nullable
    Field firstChild;

    @Nullable
    Field nextSibling;

    private final FieldTree tree;
    private final Section section;
    private final String name;
    final @Nullable Field parent;
    private boolean isItem;
    private FieldValue.@Nullable Place place;
    private @Nullable Map<String, Field> children;
    private @Nullable List<Field> items;

    Field(FieldTree tree, Section section, @Nullable Field parent, String name) {
        this.tree = tree;
        this.section = section;
        this.parent = parent;
        this.name = Names.trim(name);
        topLevel = parent == null || parent.parent == null;
        path = Limits.name(parent == null || topLevel ? this.name : parent.path + "." + this.name);
        hasConvention =
                CONVENTIONS.contains(name) || Connect.isAddedField(name) || (!topLevel && name.matches("\\d.*"));
        isCoordinate = Coordinates.isOne(this.name);
        List<String> aliases = aliases();
        Role ruled = parent == null
                ? Role.CHANNEL
                : tree.rules.role(this.name, aliases, holders(), section != Section.VALUES);
        boolean channel = ruled == Role.CHANNEL || ruled == Role.TIME_OR_CHANNEL;
        withinTime = parent != null && (parent.role == Role.TIME || parent.withinTime);
        calendarPart =
                withinTime && name.matches("\\d{1,6}") ? Integer.parseInt(name) : CALENDAR.indexOf(Names.fold(name));
        qualifier = Qualifiers.Name.of(path);
        boolean inOther =
                withinTime || (parent != null && (parent.role == Role.BOOKKEEPING || parent.name.equals("_id")));
        boolean inStamp = parent != null && (parent.role == Role.TIME || parent.name.equalsIgnoreCase("stamp"));
        stampUnit = channel && inStamp ? millisIn(Names.fold(name)) : 0;
        if (channel && (isTag() || section == Section.MEASUREMENT || inOther || stampUnit > 0)) {
            role = Role.BOOKKEEPING;
        } else {
            role = ruled == Role.ID && !topLevel && !tree.rules.hasIdField() ? Role.BOOKKEEPING : ruled;
        }
        isPlain = isChannel() && qualifier.kind() == Qualifiers.Kind.VALUE;
        streamPart = role == Role.STREAM ? tree.rules.streamPart(aliases) : -1;
    }

    Field child(String key) {
        if (children == null) {
            children = new HashMap<>();
        }
        Field child = children.get(key);
        if (child == null) {
            child = grow(key);
            children.put(key, child);
        }
        return child.visit();
    }

    /** An array's element. They are asked for in order. */
    Field item(int index) {
        if (items == null) {
            items = new ArrayList<>();
        }
        while (items.size() <= index) {
            Field item = grow(Integer.toString(items.size()));
            item.isItem = true;
            items.add(item);
        }
        return items.get(index).visit();
    }

    /** Whether a number here is a channel's value, with no need of its text. */
    boolean isChannel() {
        return role == Role.CHANNEL || role == Role.CHOSEN;
    }

    boolean isTag() {
        return section == Section.TAGS;
    }

    /** This field as {@link Pieces} sees it. */
    FieldValue.Place place() {
        if (place == null) {
            FieldValue.Item item = enclosingItem();
            String within = item == null ? path : path.substring(item.path().length() + 1);
            boolean excluded = tree.rules.excludes(aliases()) || tree.rules.excludes(holders());
            place = new FieldValue.Place(isTag() ? section.prefix + path : path, within, role, excluded, item);
        }
        return place;
    }

    private FieldValue.@Nullable Item enclosingItem() {
        Field holder = parent;
        while (holder != null && !holder.isItem) {
            holder = holder.parent;
        }
        return holder == null || holder.parent == null
                ? null
                : new FieldValue.Item(holder.path, holder.parent.name, holder.enclosingItem());
    }

    /** Counts this field against the limits of the sample and the record. */
    Field visit() {
        tree.visited(this);
        return this;
    }

    private static double millisIn(String unit) {
        return switch (unit) {
            case "sec", "secs", "seconds" -> 1e3;
            case "usec" -> 1e-3;
            case "nanosec", "nsec", "nsecs", "nanos", "nanoseconds" -> 1e-6;
            default -> 0;
        };
    }

    private Field grow(String key) {
        Field field = new Field(tree, section, this, Limits.name(key));
        tree.grew(field);
        return field;
    }

    /** Settings may give a field's name, or its path with or without an envelope. */
    private List<String> aliases() {
        return List.of(name, path, "payload." + path, section.prefix + path);
    }

    private List<String> holders() {
        List<String> holders = new ArrayList<>();
        for (Field field = parent; field != null; field = field.parent) {
            holders.addAll(field.aliases());
        }
        return holders;
    }
}
