package dev.subspan.codec.file;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.record.Tracks;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.TrackPoint;
import dev.subspan.solver.Preset;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks with a frame a row, and a pair of columns for each point. The names are stacked in several lines, the last of
 * them {@code x,y,likelihood}, or are joined in one as {@code nose.x}. A row may be of one animal, named in a column.
 */
final class PoseRows implements Rows {

    private static final int MOST_HEADER_LINES = 5;
    private static final Pattern JOINED = Pattern.compile("(?i)(.+)[._ ](x|y|z|likelihood)");

    private record Point(String name, int x, int y, int likelihood) {}

    private record Header(List<Point> points, int frame, int animal, Line last) {}

    private final Grid grid;
    private final Header header;
    private final Missing missing;
    private final DecimalMark decimal;
    private final double minLikelihood;
    private final Notes notes;
    private final Deque<Row> pending = new ArrayDeque<>();
    private long rows;
    private long hidden;

    private PoseRows(Grid grid, Header header, Settings settings, Notes notes) {
        this.grid = grid;
        this.header = header;
        this.notes = notes;
        missing = new Missing(settings.get(InputSettings.MISSING));
        decimal = new DecimalMark(settings.get(FileSettings.DECIMAL), grid.separator);
        minLikelihood = settings.get(FileSettings.MIN_LIKELIHOOD);
        grid.skipThrough(header.last.number());
        notes.say("each row is a frame, read as " + header.points.size()
                + " track points; --preset sensors reads it as a sample");
    }

    /** Null for any other table. */
    static @Nullable Rows open(Grid grid, List<Line> head, Settings settings, Notes notes) {
        boolean tracking = settings.get(ModelSettings.PRESET) == Preset.TRACKING;
        if ((settings.isSet(ModelSettings.PRESET) && !tracking)
                || !settings.get(InputSettings.LABEL_FIELD).isBlank()) {
            return null;
        }
        FieldRules rules = new FieldRules(settings);
        List<Line> lines = head.stream()
                .filter(line -> !line.comment())
                .limit(MOST_HEADER_LINES)
                .toList();
        for (int last = 0; last < lines.size(); last++) {
            Header found = header(lines.subList(0, last + 1), tracking, rules);
            if (found != null) {
                return new PoseRows(grid, found, settings, notes);
            }
        }
        return null;
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (pending.isEmpty() && grid.next(decimal.character())) {
            if (!grid.isComment()) {
                readFrame(grid.cells);
            }
        }
        if (pending.isEmpty()) {
            notes.count(hidden, "points with a likelihood below file.min-likelihood, taken as hidden");
            hidden = 0;
        }
        return pending.poll();
    }

    @Override
    public String place() {
        return grid.place();
    }

    @Override
    public long line() {
        return grid.line();
    }

    @Override
    public boolean wouldWait() {
        return pending.isEmpty() && grid.wouldWait();
    }

    private static @Nullable Header header(List<Line> lines, boolean tracking, FieldRules rules) {
        Line last = lines.get(lines.size() - 1);
        boolean stacked = lines.size() > 1
                && IntStream.range(0, last.count()).anyMatch(i -> last.text(i).equalsIgnoreCase("x"));
        Map<String, Map<String, Integer>> axes = new LinkedHashMap<>();
        int frame = -1;
        int animal = -1;
        for (int i = 0; i < last.count() && !last.isNumber(i); i++) {
            Matcher name = JOINED.matcher(stacked ? stackedName(lines, i) : last.text(i));
            if (name.matches()) {
                axes.computeIfAbsent(name.group(1), point -> new HashMap<>()).put(Names.fold(name.group(2)), i);
            } else {
                Role role = FieldRules.usual(last.text(i));
                frame = frame < 0
                                && (role == Role.FRAME
                                        || (stacked && (i == 0 || last.text(i).equals("coords"))))
                        ? i
                        : frame;
                animal = role == Role.TRACK ? i : animal;
            }
        }
        List<Point> points = new ArrayList<>();
        axes.forEach((name, at) -> {
            if (at.containsKey("x") && at.containsKey("y") && !at.containsKey("z") && !rules.excludes(List.of(name))) {
                points.add(new Point(Limits.name(name), at.get("x"), at.get("y"), at.getOrDefault("likelihood", -1)));
            }
        });
        // Without a sign of a tracker, acc.x and acc.y are sensors.
        boolean tracked = tracking || animal >= 0 || points.stream().anyMatch(point -> point.likelihood >= 0);
        return points.size() > 1 && (frame >= 0 || stacked) && tracked ? new Header(points, frame, animal, last) : null;
    }

    /** A line that is the same over all the points, as the scorer's is, names none of them. */
    private static String stackedName(List<Line> lines, int column) {
        StringJoiner name = new StringJoiner(".");
        for (Line line : lines) {
            int end = line.filled() - 1;
            if (end > 0
                    && !line.text(Math.min(1, end)).equals(line.text(end))
                    && !line.text(column).isEmpty()) {
                name.add(line.text(column));
            }
        }
        return name.toString();
    }

    private void readFrame(Cells cells) {
        int width = header.last.filled();
        if (cells.count() < width || cells.filled() > width) {
            throw new BadInput("it has " + cells.count() + " cells, but the header has " + width);
        }
        String frameText = header.frame < 0 ? Long.toString(rows) : cells.text(header.frame);
        // Frames that were labelled one by one are called by their images' paths.
        long frame = frameText.contains("/") || frameText.contains("\\") ? rows : Tracks.frame(frameText);
        rows++;
        String animal = header.animal < 0 ? "" : cells.text(header.animal);
        for (Point point : header.points) {
            boolean unlikely = point.likelihood >= 0 && number(cells, point.likelihood) < minLikelihood;
            hidden += unlikely ? 1 : 0;
            double x = unlikely ? Double.NaN : number(cells, point.x);
            double y = unlikely ? Double.NaN : number(cells, point.y);
            String track = Limits.name(animal.isEmpty() ? point.name : animal + "." + point.name);
            pending.add(new Row(new TrackPoint(null, null, frame, track, x, y), null, null));
        }
        grid.column = -1;
    }

    private double number(Cells cells, int column) {
        double value = cells.number(column);
        if (!Double.isFinite(value) && !missing.is(cells.text(column))) {
            grid.column = column;
            value = decimal.read(cells.text(column));
            if (!Double.isFinite(value)) {
                throw new BadInput(SafeText.quoted(cells.text(column))
                        + " is not a number; list it in --missing if it means no value");
            }
        }
        return missing.filter(value);
    }
}
