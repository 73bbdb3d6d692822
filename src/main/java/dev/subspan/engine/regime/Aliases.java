package dev.subspan.engine.regime;

import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Segment;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A user's merges. Each merged regime goes on learning by itself, and only its id is replaced in what the model says.
 *
 * @param targets for each regime that was merged away, the id that it answers under, which is no key itself
 */
public record Aliases(Map<Integer, Integer> targets) {

    public static final Aliases NONE = new Aliases(Map.of());

    public Aliases {
        targets = Collections.unmodifiableMap(new TreeMap<>(targets));
        if (targets.values().stream().anyMatch(targets::containsKey)) {
            throw new IllegalArgumentException("a regime cannot answer under the id of one that is merged away");
        }
    }

    public int of(int id) {
        return targets.getOrDefault(id, id);
    }

    /** Whether the regime shares its id with another. */
    public boolean involves(int id) {
        return targets.containsKey(id) || targets.containsValue(id);
    }

    /** With the second regime, and all that share its id, under the id of the first. */
    public Aliases merging(int stays, int goes) {
        int kept = of(stays);
        int lost = of(goes);
        Map<Integer, Integer> more = new TreeMap<>(targets);
        more.put(lost, kept);
        more.replaceAll((id, target) -> target == lost ? kept : target);
        more.remove(kept);
        return new Aliases(more);
    }

    /** After a solve has made one regime of two, so that the second no longer exists. */
    Aliases absorbing(int stays, int goes) {
        Aliases joined = targets.containsKey(goes) ? merging(goes, stays) : merging(stays, goes);
        Map<Integer, Integer> left = new TreeMap<>(joined.targets);
        left.remove(goes);
        return new Aliases(left);
    }

    public Answer of(Answer a) {
        return targets.isEmpty() || !targets.containsKey(a.cluster())
                ? a
                : new Answer(
                        a.status(),
                        of(a.cluster()),
                        a.score(),
                        a.model(),
                        a.name(),
                        a.blame(),
                        a.reason(),
                        a.deviations(),
                        a.departure());
    }

    public Segment of(Segment s) {
        return targets.isEmpty()
                ? s
                : new Segment(
                        of(s.cluster()),
                        s.name(),
                        of(s.previous()),
                        s.position(),
                        s.samples(),
                        s.start(),
                        s.end(),
                        s.ended());
    }

    /** One cluster for each id. It has the dimension and the leading channels of its largest part. */
    public ModelView of(ModelView view) {
        if (targets.isEmpty()) {
            return view;
        }
        List<ModelView.Cluster> clusters = view.clusters().stream()
                .collect(Collectors.groupingBy(part -> of(part.id()), TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(parts -> pooled(parts.getKey(), parts.getValue()))
                .toList();
        return new ModelView(
                view.model(),
                view.samples(),
                view.frozen(),
                view.channels(),
                view.ignoredChannels(),
                clusters,
                view.lastSolve());
    }

    private static ModelView.Cluster pooled(int id, List<ModelView.Cluster> parts) {
        ModelView.Cluster largest = Collections.max(parts, Comparator.comparingLong(ModelView.Cluster::size));
        long size = parts.stream().mapToLong(ModelView.Cluster::size).sum();
        double[] mean = parts.size() == 1 || size == 0
                ? largest.mean()
                : IntStream.range(0, largest.mean().length)
                        .mapToDouble(c -> parts.stream()
                                .mapToDouble(part -> part.mean()[c] * part.size() / size)
                                .sum())
                        .toArray();
        boolean retired = parts.stream().allMatch(ModelView.Cluster::retired);
        return new ModelView.Cluster(id, largest.name(), retired, size, largest.dimension(), mean, largest.leading());
    }
}
