package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.TrackPoint;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A tracker's lines: {@code frame,track,x,y}, or MOT Challenge's {@code frame,id,left,top,width,height,...}. */
public final class Tracks {

    private Tracks() {}

    /** Whether a line without names can be a tracker's, by its number of cells. */
    public static boolean fits(int cells) {
        return cells == 4 || (cells >= 6 && cells <= 10);
    }

    /** The point of a line without names. A box gives its centre. */
    public static TrackPoint point(Cells cells, Missing missing) {
        if (!fits(cells.count())) {
            throw new BadInput(
                    "a track point has 4 cells (frame,track,x,y) or 6 to 10 (MOT Challenge), not " + cells.count());
        }
        double[] values = new double[cells.count() == 4 ? 2 : 4];
        Arrays.setAll(values, i -> coordinate(cells, 2 + i, missing));
        long frame = frame(cells.text(0));
        String track = name(cells.text(1));
        return values.length == 2
                ? new TrackPoint(null, null, frame, track, values[0], values[1])
                : centre(null, null, frame, track, values);
    }

    /** The centre of a box, which is given as left, top, width and height. */
    public static TrackPoint centre(@Nullable String id, @Nullable Long time, long frame, String track, double[] box) {
        double x = box[0] + box[2] / 2;
        double y = box[1] + box[3] / 2;
        if (track.equals("-1")) {
            throw new BadInput("the id is -1: these are detections, which a tracker must first link into tracks");
        } else if (Double.isInfinite(x) || Double.isInfinite(y)) {
            throw new BadInput("the box's centre is infinite");
        }
        return new TrackPoint(id, time, frame, track, x, y);
    }

    public static long frame(String text) {
        double frame = Numbers.plain(text);
        if (!Numbers.isWhole(frame)) {
            throw new BadInput("the frame is not a whole number: " + SafeText.quoted(text));
        }
        return (long) frame;
    }

    /** A tracker that writes all its numbers as floats means track 7 by {@code 7.0}. */
    public static String name(String text) {
        if (text.isEmpty()) {
            throw new BadInput("the track has no name");
        }
        double number = text.indexOf('.') < 0 ? Double.NaN : Numbers.plain(text);
        return Numbers.isWhole(number) ? Long.toString((long) number) : Limits.name(text);
    }

    private static double coordinate(Cells cells, int cell, Missing missing) {
        double value = cells.number(cell);
        if (Double.isNaN(value) && !missing.is(cells.text(cell))) {
            value = Numbers.plain(cells.text(cell));
            if (Double.isNaN(value)) {
                throw new BadInput("cell " + (cell + 1) + " is not a number: " + SafeText.quoted(cells.text(cell)));
            }
        }
        if (Double.isInfinite(value)) {
            throw new BadInput("cell " + (cell + 1) + " is infinite");
        }
        return missing.filter(value);
    }
}
