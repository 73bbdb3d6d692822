package dev.subspan.engine.tracking;

import dev.subspan.engine.Event;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.motion.Body;
import dev.subspan.solver.motion.Picture;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The work of each frame: refits every group's motion to the window, and places every track anew. */
final class Follower {

    /** The most tracks that one motion is fitted to. */
    private static final int FITTED = 128;

    /** Nats by which another group must be likelier before a track leaves its own. */
    private static final double LOYALTY = 4;

    private record Motion(Group group, Body body, double rarity) {}

    private Follower() {}

    static void follow(Tracks tracks, Groups groups, int span, boolean frozen) {
        List<Track> known = tracks.seen(Tracks.FIRST_FRAMES, span);
        Matrix pixels = Track.trajectories(known, span);
        Picture picture = Picture.of(pixels);
        Matrix trajectories = picture.normalise(pixels);
        List<Motion> motions = new ArrayList<>();
        for (Group group : groups.live()) {
            int[] members = IntStream.range(0, known.size())
                    .filter(j -> known.get(j).group == group.id)
                    .toArray();
            if (members.length > 0) {
                Body body = Body.fit(trajectories.selectColumns(thinned(members)));
                group.dimension = body.dimension();
                group.tolerance = body.tolerance() * picture.unit();
                motions.add(new Motion(group, body, -Math.log(members.length)));
            } else if (!frozen) {
                groups.retire(group, tracks.all());
                groups.announce(Event.Type.RETIRED, List.of(group.id), "its tracks have ended");
            }
            group.step = new StepFit(group.dimension);
        }
        for (int j = 0; j < known.size() && !motions.isEmpty(); j++) {
            Track track = known.get(j);
            place(track, trajectories.column(j), motions);
            if (track.score <= 1 && track.seen(span) >= Tracks.telling(span)) {
                track.group = track.nearest;
            }
        }
    }

    private static int[] thinned(int[] members) {
        int count = Math.min(FITTED, members.length);
        return IntStream.range(0, count)
                .map(i -> members[i * members.length / count])
                .toArray();
    }

    /** A track that fits nowhere stays where it is: a jump would otherwise send it to the roughest group. */
    private static void place(Track track, double[] trajectory, List<Motion> motions) {
        double least = Double.POSITIVE_INFINITY;
        for (Motion motion : motions) {
            Body.Match match = motion.body().match(trajectory);
            boolean own = motion.group().id == track.group;
            double cost = match.cost() + motion.rarity() - (own ? LOYALTY : 0);
            if (cost < least && (own || track.group == Track.NO_GROUP || match.score() <= 1)) {
                least = cost;
                track.nearest = motion.group().id;
                track.score = match.score();
                track.shape = match.shape();
            }
        }
    }
}
