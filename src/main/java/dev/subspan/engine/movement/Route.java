package dev.subspan.engine.movement;

import dev.subspan.engine.Sample;
import dev.subspan.engine.position.Position;
import dev.subspan.engine.position.PositionColumns;
import dev.subspan.engine.state.MovementState;
import dev.subspan.engine.state.MovementState.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The way that an object took, without the fixes that its model does not believe. It keeps every position that it is given. */
public final class Route {

    /** Enough points for a track to know its latest speed. */
    private static final int POINTS = 8;

    /** {@code joined} is false where the object is not known to have come from the place before. */
    private record Place(Position position, boolean joined) {}

    private final NavigableMap<Long, Fix> fixes = new TreeMap<>();
    private @Nullable NavigableMap<Long, Place> believed;
    private @Nullable List<String> layout;
    private @Nullable PositionColumns columns;

    /** Takes samples in any order. One without a time or a fix is passed over. */
    public void add(Sample sample) {
        if (!Objects.equals(sample.channels(), layout)) {
            layout = sample.channels();
            columns = PositionColumns.find(layout);
        }
        Position position = columns == null ? null : columns.of(sample.values());
        Long time = sample.timestamp();
        if (position != null && time != null) {
            fixes.putIfAbsent(time, new Fix(time, position.x(), position.y(), position.geographic()));
            believed = null;
        }
    }

    /** How many positions it has. */
    public int size() {
        return fixes.size();
    }

    /** The unbroken lines from one time to another, both included. No position follows its equal. */
    public List<List<Position>> lines(long from, long to) {
        believed = believed == null ? believe() : believed;
        List<List<Position>> lines = new ArrayList<>();
        List<Position> line = null;
        for (Place place : believed.subMap(from, true, to, true).values()) {
            if (line == null || !place.joined) {
                line = new ArrayList<>();
                lines.add(line);
            }
            if (line.isEmpty() || !line.get(line.size() - 1).equals(place.position)) {
                line.add(place.position);
            }
        }
        return lines;
    }

    private NavigableMap<Long, Place> believe() {
        NavigableMap<Long, Place> places = new TreeMap<>();
        Track track = new Track(MovementState.NONE.track(), POINTS);
        Odometer odometer = new Odometer(MovementState.NONE.odometer());
        for (Fix fix : fixes.values()) {
            track.add(fix, odometer.radius(fix.geographic()), (from, to) -> {
                odometer.advance(track, fix.geographic());
                places.putIfAbsent(from.time(), new Place(Fixes.position(from), false));
                places.put(to.time(), new Place(Fixes.position(to), true));
            });
        }
        return places;
    }
}
