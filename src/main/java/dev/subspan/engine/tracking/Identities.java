package dev.subspan.engine.tracking;

import dev.subspan.engine.Event;
import dev.subspan.score.Matching;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Gives the parts of a fresh partition the ids that their tracks had, and announces what changed. */
final class Identities {

    /** A track that came by a merge says little about which part is the group that took it in. */
    private static final double GUEST = 0.01;

    private final Tracks tracks;
    private final Groups groups;

    Identities(Tracks tracks, Groups groups) {
        this.tracks = tracks;
        this.groups = groups;
    }

    /** Takes over parts, none of them empty. */
    void adopt(List<List<Track>> parts) {
        List<Group> standing = groups.live();
        double[][] overlaps = new double[parts.size()][standing.size()];
        for (int p = 0; p < parts.size(); p++) {
            for (int g = 0; g < standing.size(); g++) {
                overlaps[p][g] = overlap(parts.get(p), standing.get(g));
            }
        }
        int[] matched = parts.isEmpty() || standing.isEmpty() ? new int[0] : Matching.heaviest(overlaps);
        List<Group> matchedIds = new ArrayList<>();
        for (int p = 0; p < parts.size(); p++) {
            int g = p < matched.length ? matched[p] : -1;
            matchedIds.add(g >= 0 && overlaps[p][g] > 0 ? standing.get(g) : newcomer(parts.get(p)));
        }
        for (Group group : standing) {
            if (!matchedIds.contains(group)) {
                mergeAway(group, parts, matchedIds);
            }
        }
        for (int p = 0; p < parts.size(); p++) {
            for (Track track : parts.get(p)) {
                track.group = matchedIds.get(p).id;
                track.nearest = track.group;
            }
        }
    }

    private static double overlap(List<Track> part, Group group) {
        return part.stream()
                .filter(track -> track.group == group.id)
                .mapToDouble(track -> track.former == Track.NO_GROUP ? 1 : GUEST)
                .sum();
    }

    private Group newcomer(List<Track> part) {
        Group former = mostOf(part, track -> track.former);
        if (former != null && former.retired) {
            former.retired = false;
            tracks.all().stream()
                    .filter(track -> track.former == former.id)
                    .forEach(track -> track.former = Track.NO_GROUP);
            groups.announce(Event.Type.RETURNED, List.of(former.id), part.size() + " tracks move on their own again");
            return former;
        }
        Group parent = mostOf(part, track -> track.group);
        Group group = groups.create();
        if (parent == null) {
            groups.announce(Event.Type.BORN, List.of(group.id), part.size() + " tracks move together");
        } else {
            groups.announce(Event.Type.SPLIT, List.of(parent.id, group.id), part.size() + " tracks move on their own");
        }
        return group;
    }

    /** The group that at least half of the tracks name. */
    private @Nullable Group mostOf(List<Track> part, ToIntFunction<Track> id) {
        return groups.all().stream()
                .filter(group -> 2 * count(part, id, group) >= part.size())
                .findFirst()
                .orElse(null);
    }

    /** A group none of whose tracks were judged is left alone: they may be hidden. */
    private void mergeAway(Group group, List<List<Track>> parts, List<Group> matchedIds) {
        int taker = -1;
        long most = 0;
        for (int p = 0; p < parts.size(); p++) {
            long taken = count(parts.get(p), track -> track.group, group);
            if (taken > most) {
                most = taken;
                taker = matchedIds.get(p).id;
            }
        }
        if (most > 0) {
            groups.retire(group, tracks.all());
            groups.announce(Event.Type.MERGED, List.of(taker, group.id), "their tracks move together");
        }
    }

    private static long count(List<Track> part, ToIntFunction<Track> id, Group group) {
        return part.stream().filter(track -> id.applyAsInt(track) == group.id).count();
    }
}
