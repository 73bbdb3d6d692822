package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.TrackPoint;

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
        double x = coordinate(cells, 2, missing);
        double y = coordinate(cells, 3, missing);
        if (cells.count() > 4) {
            if (cells.number(1) == -1) {
                throw new BadInput("the id is -1: these are detections, which a tracker must first link into tracks");
            }
            x += coordinate(cells, 4, missing) / 2;
            y += coordinate(cells, 5, missing) / 2;
        }
        if (Double.isInfinite(x) || Double.isInfinite(y)) {
            throw new BadInput("a coordinate is infinite");
        }
        return new TrackPoint(null, null, frame(cells.text(0)), name(cells.text(1)), x, y);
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
        return missing.filter(value);
    }
}
