package dev.subspan.engine.groups;

import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.position.Position;
import dev.subspan.sim.Crowd;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Simulated scenes in latitude and longitude, astride the date line. Each object reports at times of its own. */
public enum Travellers {
    CONVOYS(5000, 18, 60, 10, 4, 5, 0.05),
    CONVOYS_SELDOM_HEARD(20_000, 18, 60, 10, 4, 60, 0.15),
    ON_ONE_ROAD(6000, 25, 40, 5, 3, 2, 0),
    BOATS(8000, 4, 300, 60, 10, 30, 0.05),
    HERDS(600, 0.1, 10, 6, 3, 60, 0.1);

    private static final Position ORIGIN = new Position(179.995, -17, true);
    private static final int STEPS = 160;

    private final double area;
    private final double speed;
    private final double gap;
    private final double wander;
    private final double noise;
    private final int seconds;
    private final double turning;

    Travellers(double area, double speed, double gap, double wander, double noise, int seconds, double turning) {
        this.area = area;
        this.speed = speed;
        this.gap = gap;
        this.wander = wander;
        this.noise = noise;
        this.seconds = seconds;
        this.turning = turning;
    }

    public LabelledScene scene(long seed) {
        Random random = new Random(seed);
        int[] sizes = this == HERDS
                ? new int[] {15, 10, 8, 1, 1, 1, 1}
                : new int[] {2, 3, 4, 5, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
        List<Crowd.Sighting> sightings = new ArrayList<>();
        for (int party = 0; party < sizes.length; party++) {
            Vector[] route = route(random);
            double spacing = gap * random.nextDouble(0.7, 1.4);
            double behind = 0;
            for (int member = 0; member < sizes[party]; member++) {
                boolean abreast = this == BOATS || this == HERDS;
                behind += abreast ? 0 : spacing * random.nextDouble(0.7, 1.4);
                double out = abreast ? 0.8 * spacing * Math.sqrt(sizes[party] * random.nextDouble()) : 0;
                Vector beside = direction(random.nextDouble(2 * Math.PI)).times(out);
                for (TrackPoint point : follow(party + "-" + member, route, behind, beside, random)) {
                    sightings.add(new Crowd.Sighting(point, party));
                }
            }
        }
        sightings.sort(Comparator.comparingLong(sighting -> sighting.point().moment()));
        return new LabelledScene(sightings, 1000L * seconds);
    }

    /** Convoys and herds halt now and then. */
    private Vector[] route(Random random) {
        double[] pace = drift(random, 30, 0.08);
        double[] turn = drift(random, 5, turning);
        double[] will = drift(random, 60, this == CONVOYS || this == HERDS ? 1 : 0);
        double usual = speed * seconds * random.nextDouble(0.75, 1.25);
        double heading = this == ON_ONE_ROAD ? 0 : random.nextDouble(2 * Math.PI);
        Vector[] route = new Vector[STEPS];
        route[0] = new Vector(random.nextDouble(area), random.nextDouble(this == ON_ONE_ROAD ? 10 : area), 0);
        for (int i = 1; i < STEPS; i++) {
            heading += turn[i];
            route[i] = route[i - 1].plus(direction(heading).times(will[i] < -0.7 ? 0 : usual * Math.exp(pace[i])));
        }
        return route;
    }

    private List<TrackPoint> follow(String name, Vector[] route, double behind, Vector beside, Random random) {
        double[] east = drift(random, 18, wander);
        double[] north = drift(random, 18, wander);
        double phase = random.nextDouble();
        List<TrackPoint> points = new ArrayList<>();
        for (int i = 10; i < STEPS - 1; i++) {
            Vector place = route[i].towards(route[i + 1], phase);
            double left = behind;
            for (int back = i; back >= 0 && left > 0; back--) {
                double leg = place.distanceTo(route[back]);
                place = place.towards(route[back], left < leg ? left / leg : 1);
                left -= leg;
            }
            Position fix = ORIGIN.moved(
                    place.x() + beside.x() + east[i] + random.nextGaussian(0, noise),
                    place.y() + beside.y() + north[i] + random.nextGaussian(0, noise));
            if (random.nextDouble() > 0.03) {
                points.add(TrackPoint.at(LabelledScene.START + (long) (1000 * seconds * (i + phase)), name, fix));
            }
        }
        return points;
    }

    /** An Ornstein-Uhlenbeck process with this memory, in steps. */
    private static double[] drift(Random random, double memory, double spread) {
        double kept = Math.exp(-1 / memory);
        double[] values = new double[STEPS];
        values[0] = spread * random.nextGaussian();
        for (int i = 1; i < STEPS; i++) {
            values[i] = kept * values[i - 1] + spread * Math.sqrt(1 - kept * kept) * random.nextGaussian();
        }
        return values;
    }

    private static Vector direction(double angle) {
        return new Vector(Math.cos(angle), Math.sin(angle), 0);
    }
}
