package dev.subspan.sim;

import dev.subspan.engine.position.Position;
import java.util.List;
import java.util.Random;

/** An object that moves in one way after another, and a receiver that reports where it is, with noise that partly drifts. */
public final class Vehicle {

    /**
     * One way of moving. Lengths are in metres and times in seconds, and a time of 0 stands for never.
     *
     * @param variation the deviation of the speed's logarithm
     * @param wander that of the heading after a second, in radians
     * @param circling the steady turn in a second
     * @param corners the mean time between right-angle turns
     * @param stops the mean time between halts, which last for a tenth of it
     */
    public record Way(
            String name, double speed, double variation, double wander, double circling, double corners, double stops) {

        public static Way standing(String name) {
            return new Way(name, 0, 0, 0, 0, 0, 0);
        }
    }

    /**
     * A kind of object.
     *
     * @param step the seconds between two fixes
     * @param bout the mean number of fixes in one way of moving
     * @param noise the deviation of each coordinate of a fix
     * @param range from further out than this, corners lead back towards the start
     */
    public record Kind(List<Way> ways, double step, int bout, double noise, double range) {}

    public static final Way TOWN = new Way("town", 10, 0.25, 0.02, 0, 60, 180);
    public static final Way MOTORWAY = new Way("motorway", 26, 0.05, 0.01, 0, 0, 0);

    public static final Kind VAN = new Kind(List.of(Way.standing("parked"), TOWN, MOTORWAY), 5, 240, 3, 3000);
    public static final Kind FORKLIFT = new Kind(
            List.of(
                    Way.standing("standing"),
                    new Way("driving", 3, 0.08, 0.02, 0, 6, 0),
                    new Way("stacking", 0.7, 0.2, 0.2, 0, 2, 0)),
            0.1,
            200,
            0.03,
            25);

    /** The seconds in which speed and heading follow a change, in which the wanted speed varies, and in which noise drifts. */
    private static final double INERTIA = 2;

    private static final double VARYING = 30;
    private static final double DRIFTING = 60;

    private final Kind kind;
    private final Position start;
    private final Random random;
    private int bouts;
    private int way;
    private int left;
    private double east;
    private double north;
    private double speed;
    private double heading;
    private double course;
    private double mood;
    private double halted;
    private final double[] drift = new double[2];

    public Vehicle(Kind kind, Position start, long seed) {
        this.kind = kind;
        this.start = start;
        random = new Random(seed);
        course = 2 * Math.PI * random.nextDouble();
        heading = course;
        way = random.nextInt(kind.ways.size());
    }

    /** The fix of one step later. Each way comes once in turn, and then they come in random order. */
    public Position next() {
        int ways = kind.ways.size();
        if (left-- == 0) {
            way = (way + (++bouts <= ways || ways == 1 ? 1 : random.nextInt(1, ways))) % ways;
            left = (int) (kind.bout * (0.5 + random.nextDouble()));
        }
        int parts = (int) Math.min(20, Math.ceil(kind.step));
        for (int part = 0; part < parts; part++) {
            move(kind.ways.get(way), kind.step / parts);
        }
        for (int axis = 0; axis < drift.length; axis++) {
            drift[axis] = varied(drift[axis], kind.step / DRIFTING);
        }
        return start.moved(east + error(drift[0]), north + error(drift[1]));
    }

    /** That of the latest fix. */
    public String way() {
        return kind.ways.get(way).name;
    }

    private void move(Way now, double seconds) {
        mood = varied(mood, seconds / VARYING);
        halted = happens(now.stops, seconds) ? now.stops / 10 : halted - seconds;
        course += now.circling * seconds + now.wander * Math.sqrt(seconds) * random.nextGaussian();
        if (happens(now.corners, seconds)) {
            boolean far = Math.hypot(east, north) > kind.range;
            boolean right = far ? Math.sin(Math.atan2(-east, -north) - course) > 0 : random.nextBoolean();
            course += right ? Math.PI / 2 : -Math.PI / 2;
        }
        double follows = 1 - Math.exp(-seconds / Math.min(INERTIA, 5 * kind.step));
        speed += follows * ((halted > 0 ? 0 : now.speed * Math.exp(now.variation * mood)) - speed);
        heading += follows * (course - heading);
        east += seconds * speed * Math.sin(heading);
        north += seconds * speed * Math.cos(heading);
    }

    private boolean happens(double every, double seconds) {
        return every > 0 && random.nextDouble() < seconds / every;
    }

    /** The next value of a standard normal that forgets its past in a time of 1. */
    private double varied(double value, double time) {
        double kept = Math.exp(-time);
        return kept * value + Math.sqrt(1 - kept * kept) * random.nextGaussian();
    }

    private double error(double drifting) {
        return kind.noise * (0.8 * drifting + 0.6 * random.nextGaussian());
    }
}
