package dev.subspan.solver.motion;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Some of a scene's tracks, taken for one {@link PerspectiveBody}, and what any track costs in it. */
final class Part {

    /** The body is fitted to about so many tracks a frame. */
    private static final int FITTED = 80;

    private final double[][] scene;
    private final int[] members;
    private final PerspectiveBody body;
    private final Span span;
    private final double rarity;
    private final double persistence;
    /** NaN until asked for. */
    private final double[] costs;

    Part(double[][] scene, int[] members) {
        this.scene = scene;
        this.members = members;
        Span[] spans = Arrays.stream(members).mapToObj(j -> Span.of(scene[j])).toArray(Span[]::new);
        span = Arrays.stream(spans).reduce(Span::union).orElseThrow();
        long steps = Arrays.stream(spans).mapToInt(Span::steps).sum();
        long wanted = (long) FITTED * (scene[0].length / 2 - 1);
        int count = (int) Math.min(members.length, 1 + wanted * members.length / Math.max(1, steps));
        int[] fitted = IntStream.range(0, count)
                .map(i -> members[i * members.length / count])
                .toArray();
        body = PerspectiveBody.fit(Arrays.stream(fitted).mapToObj(j -> scene[j]).toArray(double[][]::new));
        rarity = Math.log((double) scene.length / members.length);
        costs = new double[scene.length];
        Arrays.fill(costs, Double.NaN);
        double sum = 0;
        for (int i = 0; i < count; i++) {
            PerspectiveBody.Match match = body.heldOut(i);
            costs[fitted[i]] = match.cost() + rarity;
            sum += match.persistence();
        }
        persistence = sum / count;
    }

    int[] members() {
        return members;
    }

    /** From the first sighting of any member to the last. */
    Span span() {
        return span;
    }

    int size() {
        return members.length;
    }

    /** The nats that say that a track is in this part and how it moves. No track's own fit flatters it. */
    double cost(int track) {
        if (Double.isNaN(costs[track])) {
            costs[track] = body.match(scene[track]).cost() + rarity;
        }
        return costs[track];
    }

    /** The members' mean {@link PerspectiveBody.Match#persistence}. */
    double persistence() {
        return persistence;
    }

    /** The sum of the members' costs. */
    double length() {
        return Arrays.stream(members).mapToDouble(this::cost).sum();
    }

    /** The nats that a usual member's motion takes. */
    double roughness() {
        return length() / members.length - rarity;
    }

    /** What each member would lose in another part. */
    double[] losses(Part other) {
        return Arrays.stream(members).mapToDouble(j -> other.cost(j) - cost(j)).toArray();
    }
}
