package dev.subspan.engine.groups;

import dev.subspan.SharedData;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.position.Position;
import dev.subspan.sim.Crowd;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Positions in the order of their times, each with its true group. Those within one interval are seen together. */
public record LabelledScene(List<Crowd.Sighting> sightings, long interval) {

    public static final ModelOptions OPTIONS = ModelOptions.defaults(Preset.GROUPS);
    public static final long START = 1_767_592_800_000L;

    public static LabelledScene pedestrians(String name) {
        var set = SharedData.load("objects/groups/" + name + ".csv.gz");
        List<Crowd.Sighting> sightings = new ArrayList<>();
        for (double[] row : set.rows()) {
            var point = TrackPoint.at((long) row[0], "" + (long) row[1], new Position(row[2], row[3], false));
            sightings.add(new Crowd.Sighting(point, set.labels()[sightings.size()]));
        }
        return new LabelledScene(sightings, 1);
    }

    public static LabelledScene crowd(long seed, int size, int steps) {
        var crowd = new Crowd(seed, size, START);
        return new LabelledScene(
                Stream.generate(crowd::next).limit(steps).flatMap(List::stream).toList(), Crowd.STEP_MILLIS);
    }

    public List<TrackPoint> points() {
        return sightings.stream().map(Crowd.Sighting::point).toList();
    }

    /** F1 over the pairs that are seen together. A pair is one group if it shares an id for over half of that time. */
    public double liveF1() {
        List<Answer> answers = StreamModel.create(OPTIONS).accept(points());
        Map<List<String>, int[]> pairs = new HashMap<>();
        var instants = IntStream.range(0, sightings.size())
                .boxed()
                .collect(Collectors.groupingBy(i -> sightings.get(i).point().moment() / interval));
        for (List<Integer> rows : instants.values()) {
            for (int a : rows) {
                for (int b : rows) {
                    Crowd.Sighting one = sightings.get(a);
                    Crowd.Sighting other = sightings.get(b);
                    if (one.point().track().compareTo(other.point().track()) < 0) {
                        int[] votes = pairs.computeIfAbsent(
                                List.of(one.point().track(), other.point().track()), pair -> new int[2]);
                        votes[0] += one.party() == other.party() ? 1 : -1;
                        votes[1] += answers.get(a).cluster() == answers.get(b).cluster() ? 1 : -1;
                    }
                }
            }
        }
        long both = pairs.values().stream()
                .filter(votes -> votes[0] > 0 && votes[1] > 0)
                .count();
        return 2.0
                * both
                / pairs.values().stream()
                        .flatMapToInt(Arrays::stream)
                        .filter(votes -> votes > 0)
                        .count();
    }
}
