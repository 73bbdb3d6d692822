package dev.subspan.cli.demo;

import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.solver.Preset;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The machines beside the one that the demo narrates: one wears, one stays sound, one rattles, one makes batches, one falls silent, and three drive about. */
public final class Fleet {

    public static final String INTRODUCTION =
            "in the fleet, pump-4 wears, pump-3 stays sound, pump-9 falls silent, tank-1 makes batches in short phases, fan-2 has a fault that shows only in how it vibrates, and three forklifts send their positions";

    private static final long LAST_OF_THE_SILENT = 3000;

    /** A forklift that is to send, and how long after the start. */
    record Fix(Machine forklift, long millis) {}

    private final Machine silent;
    private final List<Machine> machines;
    private final List<Machine> forklifts;
    private long fixes;
    private final Set<String> unwatched = new HashSet<>(Set.of("pump-3", "pump-4"));

    public Fleet(long seed) {
        silent = Machine.ofFleet("pump-9", seed + 3, false);
        machines = List.of(
                Machine.ofFleet("pump-3", seed + 1, false),
                Machine.ofFleet("pump-4", seed + 2, true),
                Machine.bearing(seed + 4),
                Machine.tank(seed + 5),
                silent);
        forklifts = IntStream.rangeClosed(1, 3)
                .mapToObj(number -> Machine.forklift("forklift-" + number, seed + 5 + number))
                .toList();
    }

    /** The settings, with the forklifts as a fleet of the movement preset. */
    public static Settings addedTo(Settings settings) {
        return settings.withFleet("forklifts", "forklift-.*", ModelSettings.PRESET, Preset.MOVEMENT);
    }

    /** The forklifts keep their own pace, whatever the demo's. Returns their records up to so many milliseconds from its start. */
    List<Fix> fixesUpTo(long millis) {
        List<Fix> due = new ArrayList<>();
        int rate = forklifts.get(0).usualRate();
        for (; fixes * 1000 / rate <= millis; fixes++) {
            forklifts.forEach(each -> due.add(new Fix(each, fixes * 1000 / rate)));
        }
        return due;
    }

    List<Machine> sendingAt(long step) {
        return machines.stream()
                .filter(machine -> step < LAST_OF_THE_SILENT || !machine.equals(silent))
                .toList();
    }

    /** Whether a step must wait, since a baseline is still to be taken of the samples before it. */
    boolean holds(long step) {
        return step >= Machine.HEALTHY_SAMPLES && !unwatched.isEmpty();
    }

    /** Does what their operator would, once the service has all the healthy samples. A baseline from an earlier run stays. */
    void takeBaselines(ServiceApi api) {
        unwatched.removeIf(stream -> api.stream(stream)
                .compose(detail -> detail.model().samples() < Machine.HEALTHY_SAMPLES
                        ? Future.succeededFuture(false)
                        : (detail.baseline() ? Future.<Void>succeededFuture() : api.baseline(stream, true)).map(true))
                // A stream that cannot have one, or is not there under these settings, is not waited for.
                .otherwise(cause ->
                        !(cause instanceof ApiException failure && failure.kind() == ApiException.Kind.UNAVAILABLE))
                .await());
    }
}
