package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.engine.Sample;
import dev.subspan.engine.movement.Route;
import java.util.Map;

/** Prints nothing, and keeps each stream's positions for the GeoJSON that comes at the end. */
record RouteOutput(Map<String, Route> routes) implements ReplayOutput {

    @Override
    public Slot expect(String stream, Row row) {
        if (row.reading() instanceof Sample sample) {
            routes.computeIfAbsent(stream, name -> new Route()).add(sample);
        }
        return answer -> {};
    }
}
