package dev.subspan.codec.record;

import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Limits;
import java.util.EnumMap;
import java.util.Map;

/**
 * The fields seen lately, in bounded memory. Limits count the fields that a record visits, not those that it adds, so
 * whether it is refused does not depend on the records before it.
 */
final class FieldTree {

    /** Sizes are in characters of path, with this much more for each field. */
    private static final int FIELD_SIZE = 8;

    private static final long KEPT_SIZE = 500_000;

    /** Room for the id, the time, tags and the like in a sample that has all the channels it may. */
    private static final int OTHER_FIELDS = 100;

    final FieldRules rules;

    private final int maxFields;
    private final long maxRecordSize;
    private final Map<Section, Field> roots = new EnumMap<>(Section.class);
    private long size;
    private long recordSize;

    private int sampleFields;

    FieldTree(FieldRules rules, int maxFields, int maxRecordBytes) {
        this.rules = rules;
        this.maxFields = maxFields;
        maxRecordSize = Math.max(KEPT_SIZE, 2L * maxRecordBytes);
    }

    Field root(Section section) {
        Field root = roots.get(section);
        if (root == null) {
            root = new Field(this, section, null, "");
            roots.put(section, root);
        }
        return root;
    }

    void beginRecord() {
        recordSize = 0;
    }

    /** Forgets all fields once there are too many to keep, and returns whether it did. */
    boolean beginSample() {
        sampleFields = 0;
        if (size <= KEPT_SIZE) {
            return false;
        }
        roots.clear();
        size = 0;
        return true;
    }

    void grew(Field field) {
        size += FIELD_SIZE + field.path.length();
    }

    void visited(Field field) {
        recordSize += FIELD_SIZE + field.path.length();
        if (++sampleFields > maxFields + OTHER_FIELDS) {
            throw Limits.tooWide(maxFields);
        } else if (recordSize > maxRecordSize) {
            throw new BadInput("spelled out in full, its fields' names are more than twice input.max-record-bytes");
        }
    }
}
