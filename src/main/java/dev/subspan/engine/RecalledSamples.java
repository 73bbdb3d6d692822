package dev.subspan.engine;

import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.segment.Hop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Samples that the window had dropped, put back in their places by their times. It keeps too few of a brief stretch to learn it. */
final class RecalledSamples {

    private record Place(Hop hop, int sample) {}

    private final List<Place> filled = new ArrayList<>();

    /** The samples are in their order, and begin a little before the stretch, so that their lags have a past. */
    RecalledSamples(Learner learner, Hop.Filter stretch, List<Sample> samples) {
        if (samples.isEmpty()) {
            return;
        }
        NavigableMap<Long, Member> members = described(learner, samples);
        for (Hop hop : learner.hops()) {
            long step = hop.size() < 2 ? 0 : hop.time(1) - hop.time(0);
            for (int i = 0; i < hop.size(); i++) {
                Map.Entry<Long, Member> nearest =
                        !hop.isKept(i) && stretch.takes(hop, i) ? members.floorEntry(hop.time(i) + step / 2) : null;
                if (nearest != null && nearest.getKey() >= hop.time(i) - step / 2) {
                    Member found = nearest.getValue();
                    hop.keep(i, new Member(hop.position() + i, found.row(), found.bands()));
                    filled.add(new Place(hop, i));
                }
            }
        }
    }

    /** Leaves the window as it was. */
    void drop() {
        filled.forEach(place -> place.hop.drop(place.sample));
    }

    private static NavigableMap<Long, Member> described(Learner learner, List<Sample> samples) {
        ChannelLayout layout = learner.layout();
        var describer = new Describer(learner.dynamics(false).describer(), layout.width());
        NavigableMap<Long, Member> members = new TreeMap<>();
        long position = 0;
        for (Sample sample : samples) {
            Long time = sample.timestamp();
            if (time != null && layout.mismatch(sample) == null) {
                members.put(time, describer.add(layout.row(sample), position++));
            }
        }
        return members;
    }
}
