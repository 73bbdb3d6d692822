package dev.subspan.history;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.engine.movement.Route;
import dev.subspan.engine.position.Position;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Visits to regimes as a GeoJSON feature collection (RFC 7946), the same for a file and for a live stream. */
public final class GeoJson {

    public static final String MEDIA_TYPE = "application/geo+json";

    private final StringJoiner features =
            new StringJoiner(",\n", "{\"type\":\"FeatureCollection\",\"features\":[\n", "\n]}\n");
    private final ZoneId zone;

    public GeoJson(ZoneId zone) {
        this.zone = zone;
    }

    /** Adds a feature for each visit. Its line runs to the next visit's first position, so that the two touch. */
    public void add(String stream, List<Interval> visits, Route route) {
        for (Interval visit : visits) {
            ObjectNode feature = JsonNodeFactory.instance.objectNode().put("type", "Feature");
            feature.putObject("properties")
                    .put("stream", stream)
                    .put("cluster", visit.cluster())
                    .put("name", visit.name())
                    .put("start", Table.time(visit.start(), zone))
                    .put("end", Table.time(visit.end(), zone))
                    .put("seconds", visit.millis() / 1000.0)
                    .put("samples", visit.samples())
                    .put("distance", Distances.rounded(visit.distance()));
            List<List<Position>> lines = new ArrayList<>();
            route.lines(visit.start(), visit.end()).forEach(line -> lines.addAll(cutAtTheDateLine(line)));
            geometry(feature, lines);
            features.add(feature.toString());
        }
    }

    @Override
    public String toString() {
        return features.toString();
    }

    private static void geometry(ObjectNode feature, List<List<Position>> all) {
        List<List<Position>> lines =
                all.stream().filter(line -> line.size() > 1).toList();
        if (all.isEmpty()) {
            feature.putNull("geometry");
            return;
        }
        ArrayNode coordinates = feature.putObject("geometry")
                .put("type", lines.isEmpty() ? "Point" : lines.size() == 1 ? "LineString" : "MultiLineString")
                .putArray("coordinates");
        if (lines.isEmpty()) {
            coordinates.add(all.get(0).get(0).x()).add(all.get(0).get(0).y());
        }
        for (List<Position> line : lines) {
            ArrayNode into = lines.size() == 1 ? coordinates : coordinates.addArray();
            line.forEach(position -> into.addArray().add(position.x()).add(position.y()));
        }
    }

    /** A map would draw a line that crosses it the long way round. */
    private static List<List<Position>> cutAtTheDateLine(List<Position> line) {
        if (!line.get(0).geographic()) {
            return List.of(line);
        }
        List<List<Position>> parts = new ArrayList<>(List.of(new ArrayList<>()));
        Position last = null;
        for (Position given : line) {
            var next = new Position(Math.IEEEremainder(given.x(), 360), given.y(), true);
            if (last != null && Math.abs(next.x() - last.x()) > 180) {
                double edge = Math.copySign(180, last.x());
                double across = next.x() + 2 * edge - last.x();
                double latitude = last.y() + (across == 0 ? 0 : (edge - last.x()) / across) * (next.y() - last.y());
                parts.get(parts.size() - 1).add(new Position(edge, latitude, true));
                parts.add(new ArrayList<>(List.of(new Position(-edge, latitude, true))));
            }
            parts.get(parts.size() - 1).add(next);
            last = next;
        }
        return parts;
    }
}
