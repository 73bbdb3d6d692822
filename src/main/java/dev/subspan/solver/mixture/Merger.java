package dev.subspan.solver.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Joins clusters two at a time. Fitting a union is costly, so each cluster is tried only with its nearest few. */
final class Merger {

    private static final int TRIED = 3;

    private record Pair(Component first, Component second) {}

    private final List<Component> components;
    private final Function<int[], Component> fitter;
    private final Map<Pair, Component> unions = new HashMap<>();
    private final Map<Pair, Double> distances = new HashMap<>();

    Merger(List<Component> components, Function<int[], Component> fitter) {
        this.components = new ArrayList<>(components);
        this.fitter = fitter;
    }

    List<Component> components() {
        return components;
    }

    /** Makes the merge that adds the fewest nats. There must be two clusters or more. */
    void mergeCheapest() {
        Pair best = components.stream()
                .flatMap(component -> nearest(component).stream())
                .min(Comparator.comparingDouble(pair -> union(pair).total() - pair.first.total() - pair.second.total()))
                .orElseThrow();
        components.remove(best.first);
        components.remove(best.second);
        components.add(union(best));
    }

    private List<Pair> nearest(Component component) {
        return components.stream()
                .filter(other -> !other.equals(component))
                .map(other -> new Pair(component, other))
                .sorted(Comparator.comparingDouble(pair -> distances.computeIfAbsent(pair, Merger::distance)))
                .limit(TRIED)
                .toList();
    }

    /** What the first's members would take under the second. */
    private static double distance(Pair pair) {
        double[] costs = pair.second.costs();
        double sum = 0;
        for (int member : pair.first.members()) {
            sum += costs[member];
        }
        return sum;
    }

    private Component union(Pair pair) {
        Pair ordered = pair.first.members()[0] < pair.second.members()[0] ? pair : new Pair(pair.second, pair.first);
        return unions.computeIfAbsent(ordered, both -> fitter.apply(
                IntStream.concat(Arrays.stream(both.first.members()), Arrays.stream(both.second.members())).sorted().toArray()));
    }
}
