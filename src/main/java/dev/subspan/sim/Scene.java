package dev.subspan.sim;

import dev.subspan.engine.TrackPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** What a feature tracker reports of a swaying camera's 640 x 480 picture: a background and two turning bodies. */
public final class Scene {

    private static final double PIXEL_NOISE = 0.15;

    /** A rigid cloud of points that goes round an ellipse while it turns; speeds are in radians a frame. */
    private record Body(String name, double x, double y, double reach, double pace, double spin, double[][] points) {}

    private final Random random;
    private final List<Body> bodies;
    private long frame;

    public Scene(long seed) {
        random = new Random(seed);
        bodies = List.of(
                new Body("floor", 320, 240, 18, 0.05, 0, cloud(40, 290, 210)),
                new Body("cart", 220, 270, 110, 0.04, 0.03, cloud(20, 45, 35)),
                new Body("arm", 440, 190, 80, -0.06, -0.045, cloud(20, 40, 40)));
    }

    /** Every track's place in the next frame. A track's name starts with its body's. */
    public List<TrackPoint> nextFrame() {
        List<TrackPoint> seen = new ArrayList<>();
        for (Body body : bodies) {
            double roll = body.spin() * frame + 0.04 * Math.sin(0.07 * frame);
            double yaw = 0.25 * Math.sin(1.3 * body.pace() * frame);
            double x = body.x() + body.reach() * Math.cos(body.pace() * frame);
            double y = body.y() + 0.6 * body.reach() * Math.sin(body.pace() * frame);
            for (int i = 0; i < body.points().length; i++) {
                double[] point = body.points()[i];
                double across = point[0] * Math.cos(yaw) + point[2] * Math.sin(yaw);
                seen.add(new TrackPoint(
                        null,
                        null,
                        frame,
                        body.name() + "-" + i,
                        x + across * Math.cos(roll) - point[1] * Math.sin(roll) + random.nextGaussian(0, PIXEL_NOISE),
                        y + across * Math.sin(roll) + point[1] * Math.cos(roll) + random.nextGaussian(0, PIXEL_NOISE)));
            }
        }
        frame++;
        return seen;
    }

    private double[][] cloud(int count, double halfWidth, double halfHeight) {
        double[][] points = new double[count][];
        for (int i = 0; i < count; i++) {
            points[i] = new double[] {
                random.nextDouble(-halfWidth, halfWidth),
                random.nextDouble(-halfHeight, halfHeight),
                random.nextDouble(-40, 40)
            };
        }
        return points;
    }
}
