package dev.subspan.service.share;

import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive readings on their way to a stream's keeper.
 *
 * @param ticket not 0 if the sender waits for a publication that names it
 */
public record Run(String stream, long ticket, List<Block> blocks, List<TrackPoint> points) {

    /** Samples that have the same channels. */
    public record Block(@Nullable List<String> channels, List<double[]> rows, List<@Nullable Long> times) {}

    static Run of(String stream, long ticket, List<Reading> readings) {
        List<Block> blocks = new ArrayList<>();
        List<TrackPoint> points = new ArrayList<>();
        Block block = null;
        for (Reading reading : readings) {
            if (reading instanceof Sample sample) {
                if (block == null || !Objects.equals(block.channels(), sample.channels())) {
                    block = new Block(sample.channels(), new ArrayList<>(), new ArrayList<>());
                    blocks.add(block);
                }
                block.rows().add(sample.values());
                block.times().add(sample.timestamp());
            } else if (reading instanceof TrackPoint point) {
                points.add(point);
            }
        }
        return new Run(stream, ticket, blocks, points);
    }

    public List<Reading> readings() {
        List<Reading> readings = new ArrayList<>(points);
        for (Block block : blocks) {
            for (int i = 0; i < block.rows().size(); i++) {
                readings.add(new Sample(
                        null,
                        block.times().get(i),
                        block.channels(),
                        block.rows().get(i)));
            }
        }
        return readings;
    }
}
