package dev.subspan.engine.movement;

import static dev.subspan.engine.movement.Travellers.HOME;
import static dev.subspan.engine.movement.Travellers.KINDS;
import static dev.subspan.engine.movement.Travellers.OPTIONS;
import static dev.subspan.engine.movement.Travellers.ids;
import static dev.subspan.engine.movement.Travellers.settled;
import static dev.subspan.engine.movement.Travellers.trip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Recording;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.movement.Travellers.Trip;
import dev.subspan.engine.position.Position;
import dev.subspan.score.Scores;
import dev.subspan.sim.Vehicle;
import dev.subspan.sim.Vehicle.Kind;
import dev.subspan.sim.Vehicle.Way;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MovementTest {

    private static final Position ORIGIN = new Position(0, 0, false);
    private static final Trip VAN = trip(Vehicle.VAN, HOME, 2400, 1);

    @ParameterizedTest
    @CsvSource({"fishing, 0.80", "canoe, 0.30"})
    void itTellsWhenBoatsFish(String family, double least) {
        assertThat(Travellers.boats(family).stream()
                        .mapToDouble(boat -> boat.ari(settled(boat.samples(), OPTIONS)))
                        .average()
                        .orElseThrow())
                .isGreaterThan(least);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Lorry, 1 s", "Lorry, 60 s", "Walker, 1 s", "Glider, 3 s"})
    void itFindsTheWaysOfOtherTravellersLiveAndWhole(String name) {
        Trip trip = trip(KINDS.get(name), HOME, 10 * KINDS.get(name).bout(), 1);
        assertThat(trip.ari(settled(trip.samples(), OPTIONS))).isGreaterThan(0.75);
        assertThat(trip.ari(Recording.segment(trip.samples(), OPTIONS).answers()))
                .isGreaterThan(0.75);
    }

    @Test
    void oneWayOfMovingKeepsOneId() {
        for (Way way : List.of(Travellers.STILL, Vehicle.MOTORWAY)) {
            Trip trip = trip(new Kind(List.of(way), 5, 500, 4, 1e9), HOME, 3000, 2);
            assertThat(ids(settled(trip.samples(), OPTIONS))).as(way.name()).containsOnly(0);
        }
    }

    @ParameterizedTest
    @CsvSource({"180, -17, 1", "-70, 89.99, 2.5", "0.01, 0.01, 4"})
    void aTrackThatIsMovedAndTurnedGivesTheSameRegimes(double lon, double lat, double angle) {
        List<Sample> moved = changed(VAN, i -> {
            Position.Leg leg = HOME.legTo(position(VAN.samples().get(i)));
            Position.Leg turned = new Position.Leg(leg.length(), leg.leaving() + angle, 0);
            Position there = new Position(lon, lat, true).moved(turned.east(), turned.north());
            return sample(VAN.samples().get(i), there.y(), there.x());
        });
        List<Answer> home = settled(VAN.samples(), OPTIONS);
        List<Answer> away = settled(moved, OPTIONS);
        assertThat(ids(away)).isEqualTo(ids(home));
        assertThat(distance(away)).isCloseTo(distance(home), withinPercentage(0.01));
    }

    @Test
    void theUnitOfAPlaneDoesNotMatter() {
        Trip metres = trip(Vehicle.FORKLIFT, ORIGIN, 2000, 1);
        List<Sample> millimetres = changed(metres, i -> {
            Sample each = metres.samples().get(i);
            return sample(each, 1000 * each.values()[0] + 7e6, 1000 * each.values()[1]);
        });
        assertThat(Scores.ari(ids(settled(metres.samples(), OPTIONS)), ids(settled(millimetres, OPTIONS))))
                .isGreaterThan(0.99);
    }

    @ParameterizedTest
    @ValueSource(strings = {"zero", "spike", "stale", "twice", "late", "moved"})
    void badFixesChangeNeitherTheRegimesNorTheDistance(String fault) {
        Random random = new Random(5);
        List<Sample> faulty = new ArrayList<>(VAN.samples());
        for (int i = 10; i < faulty.size(); i++) {
            Sample own = faulty.get(i);
            Sample before = faulty.get(i - 1);
            double[] at = own.values();
            boolean now = random.nextInt(fault.equals("stale") ? 3 : 25) == 0;
            faulty.set(
                    i,
                    switch (fault) {
                        case "zero" -> now ? sample(own, 0, 0) : own;
                        case "spike" -> now ? sample(own, at[0] + random.nextDouble(0.01, 1), at[1]) : own;
                        case "stale" -> now ? sample(own, before.values()) : own;
                        case "twice" -> now ? before : own;
                        case "late" -> now ? VAN.samples().get(i - 7) : own;
                        default -> sample(own, at[0], at[1] + i / 500);
                    });
        }
        List<Answer> answers = settled(faulty, OPTIONS);
        assertThat(VAN.ari(answers)).isGreaterThan(0.9);
        assertThat(distance(answers)).isCloseTo(distance(settled(VAN.samples(), OPTIONS)), withinPercentage(2));
    }

    @Test
    void jitterAddsNoDistanceAndTravelAddsItsLength() {
        for (Position start : List.of(HOME, ORIGIN)) {
            Trip parked = trip(new Kind(List.of(Travellers.STILL), 5, 500, 3, 1e9), start, 2000, 3);
            assertThat(distance(settled(parked.samples(), OPTIONS))).isLessThan(100);
            Way steady = new Way("steady", 1.5, 0, 0.02, 0, 0, 0);
            List<Sample> walk = trip(new Kind(List.of(steady), 1, 500, 3, 1e9), start, 2000, 3)
                    .samples();
            assertThat(distance(settled(walk, OPTIONS)))
                    .isCloseTo(1.5e-3 * (walk.get(1999).timestamp() - Travellers.START), withinPercentage(4));
        }
    }

    @Test
    void anotherChannelPartsRegimesByItsLevelsButNotByItsDriftOrByWhereTheObjectIs() {
        Random random = new Random(4);
        List<String> names = List.of("load", "lat", "lon", "fuel", "Heading (deg)", "altitude");
        int[] ways = IntStream.range(0, 2400)
                .map(i -> VAN.ways()[i] == 0 && i / 100 % 2 == 1 ? 3 : VAN.ways()[i])
                .toArray();
        List<Sample> samples = changed(VAN, i -> {
            double[] at = VAN.samples().get(i).values();
            double load = (ways[i] == 3 ? 70 : 20) + 2 * random.nextGaussian();
            double fuel = 90 - i / 40.0 + 0.3 * random.nextGaussian();
            double[] values = {load, at[0], at[1], fuel, 90 * (i / 170 % 4), 300 * (i / 410 % 2)};
            return new Sample(null, VAN.samples().get(i).timestamp(), names, values);
        });
        assertThat(new Trip(samples, ways).ari(settled(samples, OPTIONS))).isGreaterThan(0.85);
        assertThat(Recording.segment(samples, OPTIONS).model().view().channels())
                .containsExactly("ground_speed", "straightness", "load", "fuel");
    }

    @Test
    void aModelSavedAtRandomSamplesAnswersAsOneNeverInterrupted() throws Exception {
        Random random = new Random(3);
        List<Sample> samples = changed(
                VAN,
                i -> random.nextInt(20) > 0 || i == 0
                        ? VAN.samples().get(i)
                        : sample(
                                VAN.samples().get(i),
                                i % 2 == 0
                                        ? new double[] {50, 9}
                                        : VAN.samples().get(i - 1).values()));
        StreamModel model = StreamModel.create(OPTIONS);
        List<Answer> answers = new ArrayList<>();
        while (answers.size() < samples.size()) {
            int to = Math.min(samples.size(), answers.size() + 1 + random.nextInt(5 + answers.size() / 10));
            model.score(samples.get(to - 1));
            answers.addAll(model.acceptAndSolve(samples.subList(answers.size(), to)));
            model = StreamModel.restore(ModelFile.decode(ModelFile.encode(model.state())), OPTIONS);
        }
        assertThat(answers).isEqualTo(StreamModel.create(OPTIONS).acceptAndSolve(samples));
    }

    @Test
    void aTemplateGivesAnotherVehicleItsIdsAndNeedsThePreset() {
        StreamModel first = Recording.segment(VAN.samples(), OPTIONS).model();
        Trip other = trip(Vehicle.VAN, new Position(-70, -33, true), 1500, 2);
        List<Answer> answers = StreamModel.fromTemplate(first.state(), OPTIONS).acceptAndSolve(other.samples());
        assertThat(other.ari(answers)).isGreaterThan(0.85);
        assertThat(answers.stream().map(Answer::cluster).distinct())
                .containsExactlyInAnyOrderElementsOf(first.view().clusters().stream()
                        .map(ModelView.Cluster::id)
                        .toList());
        assertThatThrownBy(() -> StreamModel.restore(first.state(), ModelOptions.defaults(Preset.SENSORS)))
                .hasMessage("the model is of movement, but the preset is sensors");
    }

    @Test
    void whatIsNoPositionInTimeIsRejectedWithItsCause() {
        Sample first = VAN.samples().get(0);
        List<Sample> samples = List.of(
                new Sample(null, 1L, List.of("a", "b"), new double[] {1, 2}),
                new Sample(null, null, Travellers.LAT_LON, first.values()),
                sample(first, 0, 0),
                sample(first, 1, Double.POSITIVE_INFINITY),
                first,
                new Sample(null, first.timestamp() + 3_600_000, Travellers.LAT_LON, new double[2]));
        assertThat(settled(samples, OPTIONS))
                .map(answer -> String.valueOf(answer.reason()).split(":", -1)[0])
                .containsExactly("no position", "no time", "no fix", "channel lon is infinite", "null", "no fix");
    }

    private static List<Sample> changed(Trip trip, IntFunction<Sample> sample) {
        return IntStream.range(0, trip.samples().size()).mapToObj(sample).toList();
    }

    private static Sample sample(Sample like, double... values) {
        return new Sample(null, like.timestamp(), like.channels(), Arrays.copyOf(values, 2));
    }

    private static Position position(Sample sample) {
        return new Position(sample.values()[1], sample.values()[0], true);
    }

    private static double distance(List<Answer> answers) {
        return answers.stream()
                .mapToDouble(Answer::distance)
                .filter(Double::isFinite)
                .sum();
    }
}
