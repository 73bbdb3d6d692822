package dev.subspan.cli.demo;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.engine.position.Position;
import dev.subspan.sim.Bearing;
import dev.subspan.sim.Planes;
import dev.subspan.sim.Pump;
import dev.subspan.sim.Scene;
import dev.subspan.sim.Tank;
import dev.subspan.sim.Vehicle;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A simulator as a producer of records.
 *
 * @param unit what one step is called
 * @param usualRate steps a second
 * @param steps gives the records of the next step
 */
public record Machine(String stream, String introduction, String unit, int usualRate, Supplier<List<Message>> steps) {

    /** A record, and the truth behind it, which is for the terminal and is never sent. */
    public record Message(ObjectNode value, String truth) {}

    /** The samples of a pump of the fleet before any wear begins. They hold each of its states. */
    public static final long HEALTHY_SAMPLES = 6000;

    public static Machine pump(long seed, long failsAt) {
        return pump("pump-7", new Pump(seed, failsAt));
    }

    /** A pump that begins to wear soon after {@link #HEALTHY_SAMPLES}, or never. */
    public static Machine ofFleet(String stream, long seed, boolean wears) {
        return pump(stream, Pump.wearing(seed, wears ? HEALTHY_SAMPLES + 1000 : Long.MAX_VALUE));
    }

    public static Machine bearing(long seed) {
        Bearing bearing = new Bearing(seed);
        return new Machine(
                "fan-2",
                "A simulated bearing sends 2 channels through Kafka.",
                "sample",
                300,
                () -> sample(Bearing.CHANNELS, bearing.next(), bearing.isDamaged() ? "damaged" : "sound"));
    }

    public static Machine tank(long seed) {
        Tank tank = new Tank(seed);
        return new Machine(
                "tank-1",
                "A simulated mixing tank sends 4 channels through Kafka.",
                "sample",
                300,
                () -> sample(Tank.CHANNELS, tank.next(), tank.phase()));
    }

    /** Its usual rate is that of its fixes, so that its speeds are true to the clock. */
    public static Machine forklift(String stream, long seed) {
        Vehicle forklift = new Vehicle(Vehicle.FORKLIFT, new Position(0, 0, false), seed);
        return new Machine(
                stream,
                "A simulated forklift, " + stream
                        + ", sends its position through Kafka. Subspan is told nothing of what it does.",
                "position",
                (int) Math.round(1 / Vehicle.FORKLIFT.step()),
                () -> {
                    Position fix = forklift.next();
                    return sample(List.of("x", "y"), new double[] {fix.x(), fix.y()}, forklift.way());
                });
    }

    public static Machine points(long seed) {
        Planes planes = new Planes(seed);
        List<String> channels =
                IntStream.range(0, Planes.WIDTH).mapToObj(i -> "x" + i).toList();
        return new Machine(
                "points",
                "Points lie near three planes.",
                "point",
                300,
                () -> sample(channels, planes.next(), "plane " + planes.plane()));
    }

    private static Machine pump(String stream, Pump pump) {
        String introduction = "A simulated pump, " + stream
                + ", sends 12 channels through Kafka. Subspan is told nothing of its states.";
        return new Machine(
                stream,
                introduction,
                "sample",
                300,
                () -> sample(
                        Pump.CHANNELS,
                        pump.next(),
                        pump.state().name().toLowerCase(Locale.ROOT).replace('_', ' ')));
    }

    private static List<Message> sample(List<String> channels, double[] sample, String truth) {
        ObjectNode record = JsonNodeFactory.instance.objectNode();
        ObjectNode values = record.putObject("values");
        for (int i = 0; i < sample.length; i++) {
            values.put(channels.get(i), rounded(sample[i]));
        }
        return List.of(new Message(record, truth));
    }

    public static Machine camera(long seed) {
        Scene scene = new Scene(seed);
        String introduction =
                "A simulated tracker sends 80 points a frame through Kafka. Subspan is told nothing of their bodies.";
        return new Machine(
                "camera-1",
                introduction,
                "frame",
                15,
                () -> scene.nextFrame().stream()
                        .map(point -> new Message(
                                JsonNodeFactory.instance
                                        .objectNode()
                                        .put("frame", point.frame())
                                        .put("track", point.track())
                                        .put("x", rounded(point.x()))
                                        .put("y", rounded(point.y())),
                                point.track().substring(0, point.track().indexOf('-'))))
                        .toList());
    }

    private static double rounded(double value) {
        return Math.rint(value * 1e4) / 1e4;
    }
}
