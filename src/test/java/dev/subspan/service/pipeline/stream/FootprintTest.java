package dev.subspan.service.pipeline.stream;

import static dev.subspan.engine.groups.Travellers.BOATS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Regimes;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.groups.LabelledScene;
import dev.subspan.engine.movement.Travellers;
import dev.subspan.sim.Scene;
import dev.subspan.solver.Preset;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the count of a model's heap to what the collector finds. */
class FootprintTest {

    private static final int COPIES = 6;
    private static final int KINDS = 6;

    /** In a process of its own, whose heap holds nothing else that changes and is compacted whole. */
    @Test
    void theCountOfEachKindOfModelIsWithinAFifthOfItsMeasuredSize() throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-XX:MarkSweepDeadRatio=0",
                        "-XX:-UseTLAB",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        FootprintTest.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(child.getInputStream().readAllBytes(), UTF_8);
        System.out.print(output);

        assertThat(child.waitFor()).as(output).isZero();
        assertThat(output.lines().filter(line -> line.startsWith("share ")))
                .hasSize(KINDS)
                .allSatisfy(line -> assertThat(Double.parseDouble(line.split(" ")[1]))
                        .as(line)
                        .isBetween(0.8, 1.2));
    }

    /** These names give the shortest first interval, a middling one and the longest. */
    @ParameterizedTest
    @ValueSource(strings = {"@", "`", "?"})
    void betweenTwoCountsItFollowsTheModelsGrowth(String name) {
        StreamModel model = StreamModel.create(Run.DEFAULTS);
        var footprint = new Footprint(name, 0);
        footprint.count(model);
        List<Sample> samples = samples(8, 16_000);
        for (int from = 0; from < samples.size(); from += 100) {
            model.acceptAndSolve(samples.subList(from, from + 100));
            if (footprint.grow(100, 8)) {
                footprint.count(model);
            }
            long held = Footprint.of(model);
            assertThat(footprint.bytes()).as("at %d", from).isBetween(held * 6 / 10, held * 18 / 10);
        }
    }

    public static void main(String[] args) throws Exception {
        measure("young", Run.DEFAULTS, samples(8, 200));
        measure("mature", Run.DEFAULTS, samples(8, 13_000));
        measure("wide", Run.DEFAULTS, samples(150, 1200));
        var trip = Travellers.trip(Travellers.KINDS.values().iterator().next(), Travellers.HOME, 2000, 1);
        measure("movement", Travellers.OPTIONS, trip.samples());
        measure("groups", LabelledScene.OPTIONS, BOATS.scene(1).points().subList(0, 1500));
        var scene = new Scene(1);
        measure(
                "tracking",
                ModelOptions.defaults(Preset.TRACKING),
                Stream.generate(scene::nextFrame)
                        .limit(30)
                        .flatMap(List::stream)
                        .toList());
    }

    private static void measure(String kind, ModelOptions options, List<? extends Reading> readings) throws Exception {
        StreamModel original = StreamModel.create(options);
        original.acceptAndSolve(readings);
        byte[] file = ModelFile.encode(original.state());
        long counted = Footprint.of(StreamModel.restore(ModelFile.decode(file), options));
        List<StreamModel> copies = new ArrayList<>();
        for (int i = 0; i < COPIES; i++) {
            copies.add(StreamModel.restore(ModelFile.decode(file), options));
        }
        long with = liveBytes();
        copies.clear();
        double measured = (double) (with - liveBytes()) / COPIES;
        Reference.reachabilityFence(List.of(original, readings, file, copies));
        System.out.println("share " + counted / measured + " " + kind + " of " + (long) measured + " bytes");
    }

    private static List<Sample> samples(int channels, int count) {
        double[][] rows = new Regimes(1, channels, 2, 3, 2)
                .withOffsets(3)
                .inTurn(count, 500)
                .rows();
        return Arrays.stream(rows).map(Sample::of).toList();
    }

    private static long liveBytes() {
        System.gc();
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
