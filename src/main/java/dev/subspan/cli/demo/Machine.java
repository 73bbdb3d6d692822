package dev.subspan.cli.demo;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.sim.Pump;
import dev.subspan.sim.Scene;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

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

    public static Machine pump(long seed, long failsAt) {
        Pump pump = new Pump(seed, failsAt);
        String introduction =
                "A simulated pump sends 12 channels through Kafka. Subspan is told nothing of its states.";
        return new Machine("pump-7", introduction, "sample", 300, () -> {
            ObjectNode record = JsonNodeFactory.instance.objectNode();
            ObjectNode values = record.putObject("values");
            double[] sample = pump.next();
            for (int i = 0; i < sample.length; i++) {
                values.put(Pump.CHANNELS.get(i), rounded(sample[i]));
            }
            return List.of(new Message(
                    record, pump.state().name().toLowerCase(Locale.ROOT).replace('_', ' ')));
        });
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
