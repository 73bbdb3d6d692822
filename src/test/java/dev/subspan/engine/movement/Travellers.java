package dev.subspan.engine.movement;

import dev.subspan.SharedData;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.position.Position;
import dev.subspan.score.Scores;
import dev.subspan.sim.Vehicle;
import dev.subspan.sim.Vehicle.Kind;
import dev.subspan.sim.Vehicle.Way;
import dev.subspan.solver.Preset;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Made-up tracks of many kinds of traveller, for tests and for the benchmark. */
public final class Travellers {

    public static final ModelOptions OPTIONS = ModelOptions.defaults(Preset.MOVEMENT);
    public static final List<String> LAT_LON = List.of("lat", "lon");
    public static final Position HOME = new Position(9.73, 52.37, true);
    public static final long START = 1_767_592_800_000L;

    public static final Way STILL = Way.standing("still");
    public static final Way WALKING = new Way("walking", 1.4, 0.15, 0.05, 0, 100, 200);
    public static final Way CYCLING = new Way("cycling", 4.5, 0.2, 0.03, 0, 90, 200);

    public static final Map<String, Kind> KINDS = kinds();

    /** A track, with each sample's true way of moving. */
    public record Trip(List<Sample> samples, int[] ways) {

        /** The adjusted Rand index of the answers to its labelled samples. The warm-up counts as the first regime. */
        public double ari(List<Answer> answers) {
            int[] ids = ids(answers);
            int first = (int) Arrays.stream(ids).takeWhile(id -> id < 0).count();
            Arrays.fill(ids, 0, first, ids[first]);
            int[] labelled =
                    IntStream.range(0, ways.length).filter(i -> ways[i] >= 0).toArray();
            return Scores.ari(Partitions.select(ways, labelled), Partitions.select(ids, labelled));
        }
    }

    private Travellers() {}

    private static Map<String, Kind> kinds() {
        List<Way> lorry = List.of(STILL, Vehicle.TOWN, Vehicle.MOTORWAY);
        Map<String, Kind> kinds = new LinkedHashMap<>();
        kinds.put("Lorry, 1 s", new Kind(lorry, 1, 600, 3, 1e5));
        kinds.put("Lorry, 10 s", new Kind(lorry, 10, 200, 4, 1e5));
        kinds.put("Lorry, 60 s", new Kind(lorry, 60, 60, 4, 1e5));
        kinds.put("Walker, 1 s", new Kind(List.of(STILL, WALKING), 1, 400, 3, 1e5));
        kinds.put("Commuter, 3 s", new Kind(List.of(STILL, WALKING, CYCLING, Vehicle.TOWN), 3, 300, 4, 1e5));
        Way grazing = new Way("grazing", 0.1, 0.7, 0.1, 0, 0, 0);
        Way roaming = new Way("roaming", 0.8, 0.4, 0.02, 0, 0, 0);
        kinds.put("Deer, 5 min", new Kind(List.of(STILL, grazing, roaming), 300, 60, 8, 1e5));
        Way afloat = new Way("afloat", 0.3, 0.3, 0.01, 0, 0, 0);
        Way foraging = new Way("foraging", 5, 0.6, 0.2, 0, 0, 300);
        Way flying = new Way("flying", 13, 0.15, 0.015, 0, 0, 0);
        kinds.put("Seabird, 60 s", new Kind(List.of(afloat, foraging, flying), 60, 90, 5, 1e5));
        Way gliding = new Way("gliding", 20, 0.1, 0.02, 0, 0, 0);
        Way circling = new Way("circling", 20, 0.1, 0.02, 0.25, 0, 0);
        kinds.put("Glider, 3 s", new Kind(List.of(gliding, circling), 3, 120, 3, 1e5));
        kinds.put("Forklift, 0.1 s", Vehicle.FORKLIFT);
        return kinds;
    }

    /** A tenth of the fixes are lost, so that the times are uneven. A start that is not on the Earth gives x and y. */
    public static Trip trip(Kind kind, Position start, int length, long seed) {
        Vehicle vehicle = new Vehicle(kind, start, seed);
        Random random = new Random(~seed);
        List<String> names = start.geographic() ? LAT_LON : List.of("y", "x");
        List<String> ways = kind.ways().stream().map(Way::name).toList();
        var trip = new Trip(new ArrayList<>(), new int[length]);
        for (int step = 0; trip.samples.size() < length; step++) {
            Position fix = vehicle.next();
            if (random.nextInt(10) > 0) {
                trip.ways[trip.samples.size()] = ways.indexOf(vehicle.way());
                long time = START + Math.round(1000 * kind.step() * step);
                trip.samples.add(new Sample(null, time, names, new double[] {fix.y(), fix.x()}));
            }
        }
        return trip;
    }

    /** The labelled tracks of a family in the shared data. */
    public static List<Trip> boats(String family) {
        return Stream.of(SharedData.path("objects/" + family).toFile().list())
                .sorted()
                .map(file -> SharedData.load("objects/" + family + "/" + file))
                .map(boat -> new Trip(
                        Stream.of(boat.rows())
                                .map(row -> new Sample(null, (long) row[0], LAT_LON, new double[] {row[1], row[2]}))
                                .toList(),
                        boat.labels()))
                .toList();
    }

    public static List<Answer> settled(List<Sample> samples, ModelOptions options) {
        StreamModel model = StreamModel.create(options);
        List<Answer> answers = new ArrayList<>();
        model.onSettled(answers::add);
        model.acceptAndSolve(samples);
        model.settleAll();
        return answers;
    }

    public static int[] ids(List<Answer> answers) {
        return answers.stream().mapToInt(Answer::cluster).toArray();
    }
}
