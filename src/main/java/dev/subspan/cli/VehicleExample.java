package dev.subspan.cli;

import dev.subspan.engine.position.Position;
import dev.subspan.sim.Vehicle;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Three simulated vans from one depot as a table, with a row for each every 5 seconds. */
final class VehicleExample {

    /** Four hours. */
    static final int ROWS = 2880;

    private static final int VANS = 3;
    private static final Position DEPOT = new Position(9.73, 52.37, true);

    private VehicleExample() {}

    /** Each van's first {@code labelled} rows name its way of moving. */
    static void write(Writer out, Instant start, int rows, int labelled, long seed) throws IOException {
        List<Vehicle> vans = IntStream.range(0, VANS)
                .mapToObj(van -> new Vehicle(Vehicle.VAN, DEPOT, VANS * seed + van))
                .toList();
        out.write("timestamp,vehicle,lat,lon" + (labelled > 0 ? ",state\n" : "\n"));
        for (int row = 0; row < rows; row++) {
            for (int van = 0; van < VANS; van++) {
                Position fix = vans.get(van).next();
                out.write(String.format(
                        Locale.ROOT,
                        "%s,van-%d,%.6f,%.6f%s\n",
                        start.plusSeconds(Math.round(Vehicle.VAN.step() * row)),
                        van + 1,
                        fix.y(),
                        fix.x(),
                        labelled == 0
                                ? ""
                                : row < labelled ? "," + vans.get(van).way() : ","));
            }
        }
    }
}
