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

    private record Pair(Component one, Component other) {

        Pair reversed() {
            return new Pair(/* one= */ other, /* other= */ one);
        }
    }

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
                .min(Comparator.comparingDouble(pair -> union(pair).total() - pair.one.total() - pair.other.total()))
                .orElseThrow();
        components.remove(best.one);
        components.remove(best.other);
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

    /** What one cluster's members would take under the other. */
    private static double distance(Pair pair) {
        double[] costs = pair.other.costs();
        double sum = 0;
        for (int member : pair.one.members()) {
            sum += costs[member];
        }
        return sum;
    }

    private Component union(Pair pair) {
        Pair ordered = pair.one.members()[0] < pair.other.members()[0] ? pair : pair.reversed();
        return unions.computeIfAbsent(
                ordered,
                both -> fitter.apply(
                        IntStream.concat(Arrays.stream(both.one.members()), Arrays.stream(both.other.members()))
                                .sorted()
                                .toArray()));
    }
}
