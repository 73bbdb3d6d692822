package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.cli.demo.Machine;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.UsageException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints simulated data. */
@Command(
        name = "example",
        description = "Prints simulated data to try, as CSV.",
        sortOptions = false,
        footerHeading = "%nNames:%n",
        footer = {
            "  pump      12 channels: four states, then a failing bearing and cavitation",
            "  bearing   2 channels, whose fault shows only in their frequencies",
            "  fleet     three pumps, by the column machine; pump-4 wears after 7,000 rows",
            "  batches   a mixing tank's 100 batches, of which two are odd",
            "  vehicles  three vans' positions, by the column vehicle, for --preset movement",
            "  points    points in no order, near three planes",
            "  tracks    80 tracked points a frame, on bodies that move apart",
            "  crowd     people who cross a square, alone and in groups",
            "%nExamples:",
            "  subspan example pump > pump.csv",
            "  subspan example pump --labelled 4000 | subspan replay - --teach-column state"
        })
final class ExampleCommand implements Callable<Integer> {

    private static final Instant START = Instant.parse("2026-01-05T06:00:00Z");
    private static final int PUMP_FAILS_AT = 9000;
    private static final Map<String, Integer> UNTIMED_ROWS =
            Map.of("points", 600, "tracks", 30, "crowd", CrowdExample.STEPS);

    @Parameters(paramLabel = "NAME", description = "pump, bearing, fleet, batches, vehicles, points, tracks or crowd.")
    String name = "";

    @Option(
            names = "--rows",
            paramLabel = "N",
            description =
                    "Rows of each machine; 15000 by default, 30000 of batches, 2880 of vehicles, 600 points, 30 frames or 240 steps.")
    @Nullable
    Integer rows;

    @Option(
            names = "--labelled",
            paramLabel = "N",
            description = "Adds the column state, with the truth in each machine's first N rows.")
    int labelled;

    @Option(names = "--seed", paramLabel = "N", description = "Another seed gives other data.")
    long seed = 1;

    @Override
    public Integer call() throws IOException {
        boolean batches = name.equals("batches");
        boolean vehicles = name.equals("vehicles");
        int usual = batches ? BatchExample.ROWS : vehicles ? VehicleExample.ROWS : 15_000;
        List<Machine> machines = batches || vehicles || name.equals("crowd") ? List.of() : machines();
        int count = rows != null ? rows : UNTIMED_ROWS.getOrDefault(name, usual);
        if (count < 1 || labelled < 0) {
            throw new UsageException("--rows must be at least 1, and --labelled at least 0");
        }
        Writer out = new BufferedWriter(new OutputStreamWriter(new StandardOutput(), UTF_8));
        if (batches) {
            BatchExample.write(out, START, count, labelled, seed);
        } else if (vehicles) {
            VehicleExample.write(out, START, count, labelled, seed);
        } else if (name.equals("crowd")) {
            CrowdExample.write(out, START, count, labelled, seed);
        }
        boolean headed = false;
        for (int row = 0; row < count; row++) {
            for (Machine machine : machines) {
                for (Machine.Message message : machine.steps().get()) {
                    Map<String, String> cells = cells(row, machines.size() > 1 ? machine.stream() : null, message);
                    out.write(headed ? "" : String.join(",", cells.keySet()) + "\n");
                    out.write(String.join(",", cells.values()) + "\n");
                    headed = true;
                }
            }
        }
        out.flush();
        return 0;
    }

    private Map<String, String> cells(int row, @Nullable String machine, Machine.Message message) {
        Map<String, String> cells = new LinkedHashMap<>();
        if (!UNTIMED_ROWS.containsKey(name)) {
            cells.put("timestamp", START.plusSeconds(row).toString());
        }
        if (machine != null) {
            cells.put("machine", machine);
        }
        JsonNode fields = message.value().has("values") ? message.value().path("values") : message.value();
        fields.properties()
                .forEach(field -> cells.put(field.getKey(), field.getValue().asText()));
        if (labelled > 0) {
            cells.put("state", row < labelled ? message.truth() : "");
        }
        return cells;
    }

    private List<Machine> machines() {
        return switch (name) {
            case "pump" -> List.of(Machine.pump(seed, PUMP_FAILS_AT));
            case "bearing" -> List.of(Machine.bearing(seed));
            case "fleet" ->
                List.of(
                        Machine.ofFleet("pump-3", seed + 1, false),
                        Machine.ofFleet("pump-4", seed + 2, true),
                        Machine.ofFleet("pump-9", seed + 3, false));
            case "points" -> List.of(Machine.points(seed));
            case "tracks" -> List.of(Machine.camera(seed));
            default ->
                throw new UsageException("there is no example " + SafeText.quoted(name)
                        + "; try pump, bearing, fleet, batches, vehicles, points, tracks or crowd");
        };
    }
}
