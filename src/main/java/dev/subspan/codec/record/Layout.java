package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.SafeText;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The channels of a sample, in order. Samples of one layout share one list of names, which a model then need not compare. */
final class Layout {

    /** The layouts seen lately. */
    static final class Cache {

        private static final int SLOTS = 64;
        private static final int WIDEST_KEPT = 1000;

        private final Layout[] slots = new Layout[SLOTS];
        private Layout last = new Layout(new Field[0]);

        Cache() {
            Arrays.fill(slots, last);
        }

        Layout of(Field[] fields, int count) {
            if (!last.is(fields, count)) {
                int hash = 0;
                for (int i = 0; i < count; i++) {
                    hash = 31 * hash + fields[i].path.hashCode();
                }
                int slot = Math.floorMod(hash ^ (hash >>> 16), SLOTS);
                last = slots[slot].is(fields, count) ? slots[slot] : new Layout(Arrays.copyOf(fields, count));
                slots[count <= WIDEST_KEPT ? slot : 0] = last;
            }
            return last;
        }
    }

    final List<String> names;

    /** Where a track's coordinates are, or -1. */
    final int x;

    final int y;

    private final String[] paths;

    private Layout(Field[] fields) {
        paths = new String[fields.length];
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < fields.length; i++) {
            paths[i] = fields[i].path;
            if (!seen.add(paths[i])) {
                throw new BadInput("the field " + SafeText.quoted(paths[i]) + " is given twice");
            }
        }
        names = List.of(paths);
        x = indexOf("x");
        y = indexOf("y");
    }

    private boolean is(Field[] fields, int count) {
        if (count != paths.length) {
            return false;
        }
        for (int i = 0; i < count; i++) {
            if (!paths[i].equals(fields[i].path)) {
                return false;
            }
        }
        return true;
    }

    private int indexOf(String name) {
        for (int i = 0; i < paths.length; i++) {
            if (paths[i].equalsIgnoreCase(name) || paths[i].equals("centroid." + name)) {
                return i;
            }
        }
        return -1;
    }
}
