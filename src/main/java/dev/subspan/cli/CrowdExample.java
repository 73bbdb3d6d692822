package dev.subspan.cli;

import dev.subspan.engine.TrackPoint;
import dev.subspan.sim.Crowd;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.Locale;

/** The example of a scene: people who cross a square. */
final class CrowdExample {

    static final int STEPS = 240;

    private static final int IN_VIEW = 16;

    private CrowdExample() {}

    /** The first steps may be labelled with each person's party. */
    static void write(Writer out, Instant start, int steps, int labelled, long seed) throws IOException {
        var crowd = new Crowd(seed, IN_VIEW, start.toEpochMilli());
        out.write("timestamp,track,x,y" + (labelled > 0 ? ",state\n" : "\n"));
        for (int step = 0; step < steps; step++) {
            for (Crowd.Sighting sighting : crowd.next()) {
                TrackPoint point = sighting.point();
                out.write(String.format(
                        Locale.ROOT,
                        "%s,%s,%.2f,%.2f",
                        Instant.ofEpochMilli(point.moment()),
                        point.track(),
                        point.x(),
                        point.y()));
                out.write(labelled == 0 ? "\n" : step < labelled ? ",party-" + sighting.party() + "\n" : ",\n");
            }
        }
    }
}
