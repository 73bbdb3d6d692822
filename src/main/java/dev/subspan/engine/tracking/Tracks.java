package dev.subspan.engine.tracking;

import dev.subspan.engine.state.TrackingState;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stream's tracks by name, oldest first, and no more than {@link #LIMIT} of them. */
final class Tracks {

    static final int LIMIT = 20_000;

    /** A track must have been seen in this many frames before anything is said of it. */
    static final int FIRST_FRAMES = 3;

    /** For how many frames the tracks of a vanished group are remembered, so that its id can return with them. */
    private static final int MEMORY = 1000;

    private final Map<String, Track> byName = new LinkedHashMap<>();

    /** In how many frames of a span a track must be seen to shape a group. In fewer, another body's might pass. */
    static int telling(int span) {
        return Math.max(FIRST_FRAMES, span / 3);
    }

    void restore(List<TrackingState.Track> states) {
        states.forEach(state -> byName.put(state.name(), new Track(state)));
    }

    @Nullable
    Track get(String name) {
        return byName.get(name);
    }

    /** The track of this name, begun if need be; null if there is no room. */
    @Nullable
    Track admit(String name) {
        return byName.size() < LIMIT ? byName.computeIfAbsent(name, Track::new) : byName.get(name);
    }

    Collection<Track> all() {
        return byName.values();
    }

    /** Those that were seen in enough of the latest closed frames. */
    List<Track> seen(int enough, int frames) {
        return all().stream().filter(track -> track.seen(frames) >= enough).toList();
    }

    /** How many have a point in the frame so many before the open one. */
    int count(int lag) {
        return (int) all().stream().filter(track -> track.has(lag)).count();
    }

    /** Over how many closed frames tracks are compared: all, unless most of the tracks in view are much younger. */
    int span(int closed) {
        int[] ages = all().stream()
                .filter(track -> track.has(1))
                .mapToInt(track -> track.seen(closed))
                .sorted()
                .toArray();
        return ages.length == 0 ? closed : Math.min(closed, 2 * Math.max(FIRST_FRAMES, ages[ages.length / 2]));
    }

    /** Opens a frame, and drops the tracks that have ended. Those that are merely hidden go only if room is short. */
    void slide() {
        all().forEach(Track::slide);
        all().removeIf(track -> track.idle() > (hasVanished(track) ? MEMORY : Frames.WINDOW));
        for (int idle = Frames.WINDOW; idle >= 1 && byName.size() > LIMIT * 3 / 4; idle /= 2) {
            int longest = idle;
            all().removeIf(track -> track.idle() > longest);
        }
    }

    void clear() {
        byName.clear();
    }

    private static boolean hasVanished(Track track) {
        return track.group == Track.NO_GROUP && track.former != Track.NO_GROUP;
    }
}
