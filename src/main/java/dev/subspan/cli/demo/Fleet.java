package dev.subspan.cli.demo;

import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ServiceApi;
import io.vertx.core.Future;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The machines beside the one that the demo narrates: one wears, one stays sound, one rattles, one makes batches and one falls silent. */
public final class Fleet {

    public static final String INTRODUCTION =
            "in the fleet, pump-4 wears, pump-3 stays sound, pump-9 falls silent, tank-1 makes batches in short phases, and fan-2 has a fault that shows only in how it vibrates";

    private static final long LAST_OF_THE_SILENT = 3000;

    private final Machine silent;
    private final List<Machine> machines;
    private final Set<String> unwatched = new HashSet<>(Set.of("pump-3", "pump-4"));

    public Fleet(long seed) {
        silent = Machine.ofFleet("pump-9", seed + 3, false);
        machines = List.of(
                Machine.ofFleet("pump-3", seed + 1, false),
                Machine.ofFleet("pump-4", seed + 2, true),
                Machine.bearing(seed + 4),
                Machine.tank(seed + 5),
                silent);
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
