package dev.subspan.codec.text;

import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives each field or column its role: by the settings first, and then by what its name usually means. */
public final class FieldRules {

    private static final Map<String, Role> WHOLE_NAMES = new HashMap<>();
    private static final Map<String, Role> LAST_WORDS = new HashMap<>();
    private static final List<String> TIME_UNITS =
            List.of("_s", "_ms", "_us", "_ns", "_sec", "_seconds", "_millis", "_micros", "_nanos", "_utc", "_unix");

    static {
        define(WHOLE_NAMES, Role.ID, "id");
        define(WHOLE_NAMES, Role.TIME, "time time_stamp date date_time datetime event_time unix_time unixtime utc");
        define(WHOLE_NAMES, Role.TIME_OR_CHANNEL, "t dt tst zeit uhrzeit zeitstempel fecha hora heure");
        define(WHOLE_NAMES, Role.FRAME, "frame frame_id frame_no frame_number frame_index frame_idx");
        define(WHOLE_NAMES, Role.TRACK, "track track_id trackid tracker_id");
        define(WHOLE_NAMES, Role.BOOKKEEPING, "index idx row rowid rownum row_number row_index unnamed_0 label");
        define(WHOLE_NAMES, Role.BOOKKEEPING, "sequence sequence_number sequence_no sequence_num seq_no seq_num");
        define(
                WHOLE_NAMES,
                Role.BOOKKEEPING,
                "seq_number serial serial_no serial_number deviceid sensorid mmsi imo imei");
        define(WHOLE_NAMES, Role.BOOKKEEPING, "year month day hour minute second millisecond millitm");
        define(LAST_WORDS, Role.TIME, "timestamp ts epoch");
        define(LAST_WORDS, Role.TIME_OR_CHANNEL, "time at date datum");
        define(LAST_WORDS, Role.BOOKKEEPING, "id uuid guid msgid seq seqno seqnum");
    }

    private final List<String> include;
    private final List<String> exclude;
    private final List<String> stream;
    private final List<String> tag;
    private final List<String> label;
    private final List<String> time;
    private final List<String> id;

    public FieldRules(Settings settings) {
        include = folded(settings.get(InputSettings.INCLUDE));
        exclude = folded(settings.get(InputSettings.EXCLUDE));
        stream = folded(List.of(settings.get(InputSettings.STREAM_FIELD).split(",", -1)));
        tag = folded(settings.get(InputSettings.TAG_FIELD));
        label = folded(List.of(settings.get(InputSettings.LABEL_FIELD)));
        time = timeFields(settings);
        id = folded(List.of(settings.get(InputSettings.ID_FIELD)));
    }

    /**
     * The role of one field.
     *
     * @param name its own name
     * @param aliases what settings may call it: its name, its path, a column's number
     * @param holders the paths of the objects and arrays that it lies in
     * @param byName whether its name may say that it is not a channel
     */
    public Role role(String name, List<String> aliases, List<String> holders, boolean byName) {
        List<String> keys = folded(aliases);
        if (indexIn(label, keys) >= 0) {
            return Role.LABEL;
        } else if (indexIn(stream, keys) >= 0) {
            return Role.STREAM;
        } else if (indexIn(tag, keys) >= 0) {
            return Role.TAG;
        } else if (indexIn(time, keys) >= 0) {
            return Role.TIME;
        } else if (indexIn(id, keys) >= 0) {
            return Role.ID;
        } else if (indexIn(exclude, keys) >= 0 || indexIn(exclude, folded(holders)) >= 0) {
            return Role.EXCLUDED;
        } else if (!Collections.disjoint(keys, include)) {
            return Role.CHOSEN;
        }
        Role usual = byName ? usual(name) : Role.CHANNEL;
        if ((usual == Role.TIME && !time.isEmpty()) || (usual == Role.ID && !id.isEmpty())) {
            return Role.BOOKKEEPING;
        }
        boolean channel = usual == Role.CHANNEL || usual == Role.TIME_OR_CHANNEL;
        boolean wanted = include.isEmpty() || indexIn(include, keys) >= 0 || indexIn(include, folded(holders)) >= 0;
        return channel && !wanted ? Role.EXCLUDED : usual;
    }

    /** Whether {@code input.exclude} names one of these. */
    public boolean excludes(List<String> aliases) {
        return !exclude.isEmpty() && indexIn(exclude, folded(aliases)) >= 0;
    }

    /** Whether {@code input.include} has this very name, and not just a pattern that fits it. */
    public boolean picks(String channel) {
        return include.contains(Names.fold(channel));
    }

    /** Whether a tag is to be a channel. {@code input.include} counts only where it is about tags. */
    public boolean wantsTag(String channel, boolean includeNamesTags) {
        return !excludes(List.of(channel)) && (!includeNamesTags || indexIn(include, folded(List.of(channel))) >= 0);
    }

    /** The setting whole, as a name may have a comma in it, and its parts. */
    public static List<String> timeFields(Settings settings) {
        String given = settings.get(InputSettings.TIME_FIELD);
        return folded(List.of((given + "\n" + given.replace(',', '\n')).split("\n", -1)));
    }

    public boolean hasIdField() {
        return !id.isEmpty();
    }

    /** How many fields make up a stream's name. */
    public int streamParts() {
        return stream.size();
    }

    /** Which of them this is. */
    public int streamPart(List<String> aliases) {
        return indexIn(stream, folded(aliases));
    }

    /** Whether a name or a pattern from the settings fits one of a field's aliases. */
    public static boolean names(String pattern, List<String> aliases) {
        return indexIn(List.of(Names.fold(pattern)), folded(aliases)) >= 0;
    }

    /** What a name usually means. */
    public static Role usual(String name) {
        String words = Names.words(name);
        Role role = byWords(words);
        for (String unit : TIME_UNITS) {
            if (role == Role.CHANNEL && words.endsWith(unit)) {
                Role bare = byWords(words.substring(0, words.length() - unit.length()));
                role = bare == Role.TIME || bare == Role.TIME_OR_CHANNEL ? bare : role;
            }
        }
        // In capitals these are temperatures.
        boolean capital = words.equals("t") || words.equals("ts") || words.endsWith("_ts");
        return capital && name.indexOf('T') >= 0 ? Role.TIME_OR_CHANNEL : role;
    }

    private static Role byWords(String words) {
        Role role = WHOLE_NAMES.get(words);
        return role != null ? role : LAST_WORDS.getOrDefault(words.substring(words.lastIndexOf('_') + 1), Role.CHANNEL);
    }

    private static int indexIn(List<String> patterns, List<String> keys) {
        for (int i = 0; i < patterns.size(); i++) {
            for (String key : keys) {
                if (Names.fits(patterns.get(i), key)) {
                    return i;
                }
            }
        }
        return -1;
    }

    private static List<String> folded(List<String> names) {
        List<String> folded = new ArrayList<>(names.size());
        for (String name : names) {
            if (!name.isBlank()) {
                folded.add(Names.fold(name));
            }
        }
        return folded;
    }

    private static void define(Map<String, Role> table, Role role, String names) {
        for (String name : names.split(" ", -1)) {
            table.put(name, role);
        }
    }
}
