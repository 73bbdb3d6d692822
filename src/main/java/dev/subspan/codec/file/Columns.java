package dev.subspan.codec.file;

import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.Tracks;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Nearest;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What each column of a table is for. Columns count from 0 here, and -1 means that there is none. */
final class Columns {

    final int width;
    final int[] channels;
    final int[] stream;
    final int label;

    /** Whether {@code input.time-field} is set. */
    final boolean namesTimes;

    final int id;

    /** What names the object, if the rows are a scene's positions. */
    final int track;

    /** Frame, track, x and y, and then a box's width and height if it has them; empty for a table of samples. */
    final int[] point;

    /** The year, the month and the day, where each has a column; and the hour, the minute and the second, as far as they do. */
    final int[] dateParts;

    final int[] clockParts;
    final int millis;

    /** Null without a header. */
    final @Nullable List<String> channelNames;

    /** Whether the names are those of a table with a reading a row. */
    final boolean mayBeReadings;

    /** How many cells a row must have. Comments at its end may be left out, with their separators. */
    final int fewestCells;

    /** Names in the settings that are no columns, but may be tags. */
    final Map<String, BadInput> unmatched = new LinkedHashMap<>();

    private final FieldRules rules;
    private final List<Column> all = new ArrayList<>();
    private final List<List<String>> aliases = new ArrayList<>();
    private final Role[] roles;
    private final boolean hasHeader;
    private final List<String> timeFields;

    Columns(@Nullable List<String> names, int width, List<Line> head, Settings settings) {
        this.width = width;
        hasHeader = names != null;
        rules = new FieldRules(settings);
        mayBeReadings = names != null && !head.isEmpty() && Survey.mayApply(settings) && Hint.areOfReadings(names);
        Set<String> taken = names == null ? Set.of() : new HashSet<>(names);
        roles = new Role[width];
        for (int i = 0; i < width; i++) {
            Column column = new Column(i, names == null ? "" : Limits.name(names.get(i)), head);
            String number = Integer.toString(i + 1);
            all.add(column);
            aliases.add(taken.contains(number) ? List.of(column.name) : List.of(column.name, number));
            Role named = rules.role(column.name, aliases.get(i), List.of(), true);
            boolean blank = hasHeader && column.name.isEmpty() && column.isEmpty();
            roles[i] = blank ? Role.EXCLUDED : head.isEmpty() ? named : column.settle(named, hasHeader);
        }
        int cells = width;
        while (cells > 1
                && names != null
                && Hint.of(names.get(cells - 1)) == Hint.REMARK
                && (get(cells - 1).isEmpty() || get(cells - 1).isText())) {
            cells--;
        }
        fewestCells = cells;
        for (int i = 0; i < width; i++) {
            boolean remark = i >= fewestCells && !head.isEmpty() && head.get(0).count() <= i;
            roles[i] = roles[i] == Role.CHANNEL && (remark || isAddedByExport(i)) ? Role.BOOKKEEPING : roles[i];
        }
        int[] date = parts(1, 2100, "year|yyyy|yy|yr|jahr", "month|mm|mo|monat", "day|dd|dy|tag");
        dateParts = date.length == 3 && get(date[0]).isBetween(1900, 2100) ? date : new int[0];
        IntStream.of(dateParts).forEach(i -> roles[i] = Role.BOOKKEEPING);
        clockParts = dateParts.length > 0 || first(Role.TIME) >= 0
                ? parts(0, 61, "hour|hh|stunde", "minute|min|mm|mn", "second|sec|ss|sekunde")
                : new int[0];
        IntStream.of(clockParts).forEach(i -> roles[i] = Role.BOOKKEEPING);
        millis = IntStream.concat(
                        IntStream.of(parts(0, 1000, "millisecond|millitm")),
                        IntStream.of(parts(0, 1000, "ms|msec")).filter(i -> followsCoarseTime(i, head)))
                .filter(i -> i > 0)
                .findFirst()
                .orElse(-1);
        if (millis > 0) {
            roles[millis] = Role.BOOKKEEPING;
        }
        checkNamed(settings);
        point = findPoint(settings, head.isEmpty());
        channels = point.length > 0 ? Arrays.copyOfRange(point, 2, point.length) : having(Role.CHANNEL, Role.CHOSEN);
        if (channels.length == 0 && !mayBeReadings) {
            throw noChannel();
        }
        stream = IntStream.of(having(Role.STREAM))
                .boxed()
                .sorted((a, b) -> rules.streamPart(aliases.get(a)) - rules.streamPart(aliases.get(b)))
                .mapToInt(Integer::intValue)
                .toArray();
        label = first(Role.LABEL);
        timeFields = FieldRules.timeFields(settings);
        namesTimes = !timeFields.isEmpty();
        id = rules.hasIdField()
                ? matching(settings.get(InputSettings.ID_FIELD)).findFirst().orElse(-1)
                : -1;
        track = first(Role.TRACK) < 0 ? first(Role.ID) : first(Role.TRACK);
        channelNames = hasHeader ? distinctNames() : null;
    }

    Column get(int column) {
        return all.get(column);
    }

    static BadInput noChannel() {
        return new BadInput("no column is left as a channel; name the channels with --columns");
    }

    Role role(int column) {
        return roles[column];
    }

    /** The columns that may hold the time, the likeliest first. */
    int[] times() {
        return namesTimes
                ? timeFields.stream().flatMapToInt(this::matching).distinct().toArray()
                : IntStream.of(having(Role.TIME))
                        .filter(i -> !isQueryBound(get(i)))
                        .toArray();
    }

    /** The columns with numbers in a range, for the first so many of these patterns of names. Of two that fit, the nearer to the last counts. */
    private int[] parts(double low, double high, String... names) {
        int[] found = new int[names.length];
        for (int part = 0; part < names.length; part++) {
            String name = names[part];
            int last = part == 0 ? 0 : found[part - 1];
            found[part] = IntStream.of(having(Role.CHANNEL, Role.BOOKKEEPING))
                    .filter(i -> get(i).name.length() < 20
                            && Names.words(get(i).name).matches(name)
                            && get(i).isBetween(low, high))
                    .boxed()
                    .min(Comparator.comparingInt(i -> Math.abs(i - last)))
                    .orElse(-1);
            if (found[part] < 0) {
                return Arrays.copyOf(found, part);
            }
        }
        return found;
    }

    boolean isExcluded(int column) {
        return rules.excludes(aliases.get(column));
    }

    boolean isChosen(int column) {
        return roles[column] == Role.CHOSEN || point.length > 0;
    }

    /** The name, or the number where it has none. */
    String title(int column) {
        return all.get(column).name.isEmpty() ? Integer.toString(column + 1) : all.get(column).name;
    }

    /** The columns that are not channels though the user did not say so. */
    List<String> leftOut(TableClock clock, boolean scene) {
        return point.length > 0
                ? List.of()
                : IntStream.of(having(Role.BOOKKEEPING, Role.ID, Role.TIME, Role.FRAME, Role.TRACK))
                        .filter(i -> !clock.uses(i) && i != id && !(scene && i == track))
                        .mapToObj(i -> all.get(i).name.isEmpty() ? "column " + (i + 1) : SafeText.quoted(title(i)))
                        .toList();
    }

    /** Elsewhere, a column named "ms" is more likely a duration. */
    private boolean followsCoarseTime(int column, List<Line> head) {
        return column > 0
                && roles[column - 1] == Role.TIME
                && get(column).isWhole()
                && 2
                                * head.stream()
                                        .map(line -> line.text(column - 1))
                                        .distinct()
                                        .count()
                        <= head.size();
    }

    /** An export of a query repeats the query's start and stop in each row, before the row's own time. */
    private static boolean isQueryBound(Column column) {
        return column.name.equals("_start") || column.name.equals("_stop");
    }

    /** What an export adds of its own: LabVIEW's time before each channel, and Influx's number of the table. */
    private boolean isAddedByExport(int column) {
        String name = get(column).name;
        boolean influx = width > 2
                && column < 3
                && get(1).name.equals("result")
                && get(2).name.equals("table");
        return name.equals("X_Value") || influx;
    }

    private void checkNamed(Settings settings) {
        for (Setting<String> one : List.of(InputSettings.LABEL_FIELD, InputSettings.ID_FIELD)) {
            String name = settings.get(one);
            if (!name.isBlank() && checkFound(name, one) > 1) {
                throw new BadInput("more than one column is named " + SafeText.quoted(name) + "; give its number");
            }
        }
        if (matching(settings.get(InputSettings.TIME_FIELD)).findAny().isEmpty()) {
            List.of(settings.get(InputSettings.TIME_FIELD).split(",", -1))
                    .forEach(name -> checkFound(name, InputSettings.TIME_FIELD));
        }
        for (String name : settings.get(InputSettings.STREAM_FIELD).split(",", -1)) {
            checkFound(name, InputSettings.STREAM_FIELD);
        }
        for (Setting<List<String>> many : List.of(InputSettings.INCLUDE, InputSettings.EXCLUDE)) {
            for (String name : settings.get(many)) {
                try {
                    checkFound(name.contains("*") ? "" : name, many);
                } catch (BadInput e) {
                    if (!mayBeReadings) {
                        throw e;
                    }
                    unmatched.put(name, e);
                }
            }
        }
        settings.get(InputSettings.TAG_FIELD).forEach(name -> checkFound(name, InputSettings.TAG_FIELD));
    }

    private long checkFound(String name, Setting<?> setting) {
        long found = name.isBlank() ? 1 : matching(name).count();
        if (found == 0) {
            String advice = hasHeader
                    ? "did you mean "
                            + SafeText.quoted(Nearest.to(
                                    name, all.stream().map(each -> each.name).toList())) + "?"
                    : "there is no header, so give a number from 1 to " + width;
            throw new BadInput("there is no column " + SafeText.quoted(name) + " (" + setting.name() + "); " + advice);
        }
        return found;
    }

    private IntStream matching(String name) {
        return IntStream.range(0, width).filter(i -> FieldRules.names(name, aliases.get(i)));
    }

    private int[] findPoint(Settings settings, boolean unseen) {
        boolean mot = settings.get(InputSettings.FORMAT) == InputSettings.Format.MOT;
        boolean tracking = mot || settings.get(ModelSettings.PRESET).takesTrackPoints();
        int frame = first(Role.FRAME);
        int track = first(Role.TRACK) < 0 && tracking ? first(Role.ID) : first(Role.TRACK);
        track = track < 0 ? channel("particle") : track;
        if (frame >= 0 && track >= 0 && channel("x") >= 0 && channel("y") >= 0) {
            return new int[] {frame, track, channel("x"), channel("y")};
        }
        int cells = width - (roles[width - 1] == Role.LABEL && width == 5 ? 1 : 0);
        if (mot && !Tracks.fits(cells)) {
            throw new BadInput("MOT Challenge text has 6 to 10 columns, not " + width);
        } else if (unseen || !Tracks.fits(cells)) {
            return new int[0];
        }
        boolean boxes = cells > 4 && frame == 0 && Names.fold(all.get(2).name).endsWith("left");
        boolean noWorld =
                cells == 10 && IntStream.range(7, 10).allMatch(i -> all.get(i).isAlways(-1));
        boolean counted = all.get(0).isWhole()
                && all.get(1).isWhole()
                && (all.get(0).neverFalls() || all.get(1).neverFalls());
        boolean points = mot || boxes || (!hasHeader && counted && (tracking || noWorld));
        return IntStream.range(0, points ? Math.min(cells, 6) : 0).toArray();
    }

    /** SLEAP calls the coordinates of an animal's one point by that point, as in {@code centroid.x}. */
    private int channel(String name) {
        boolean single =
                all.stream().filter(column -> column.name.matches(".+\\.[xz]")).count() == 1;
        return IntStream.range(0, width)
                .filter(i -> roles[i] != Role.EXCLUDED
                        && Names.words(all.get(i).name)
                                .replaceFirst(single ? "^.*_" : "^pos(ition)?_", "")
                                .equals(name))
                .findFirst()
                .orElse(-1);
    }

    private int[] having(Role... wanted) {
        List<Role> any = List.of(wanted);
        return IntStream.range(0, width).filter(i -> any.contains(roles[i])).toArray();
    }

    private int first(Role role) {
        return Arrays.asList(roles).indexOf(role);
    }

    /** Gene tables repeat names. The second {@code TP53} becomes {@code TP53.1}, as in R and pandas. */
    private List<String> distinctNames() {
        Map<String, Integer> repeats = new HashMap<>();
        Set<String> seen = new HashSet<>();
        List<String> names = new ArrayList<>();
        for (int column : channels) {
            String title = title(column);
            String name = title;
            while (!seen.add(name)) {
                name = title + "." + repeats.merge(title, 1, Integer::sum);
            }
            names.add(name);
        }
        return List.copyOf(names);
    }
}
