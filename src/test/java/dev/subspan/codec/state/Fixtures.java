package dev.subspan.codec.state;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.groups.LabelledScene;
import dev.subspan.sim.Pump;
import dev.subspan.sim.Scene;
import dev.subspan.sim.Tank;
import dev.subspan.solver.Preset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes the fixtures of the current format. Run it once, before the format's first release, and never again for
 * that format: every later release must open those very bytes.
 */
public final class Fixtures {

    static final Path DIRECTORY = Path.of("src/test/resources/dev/subspan/codec/state");

    /** The readings that follow a saved model, and the clusters that it gave them. */
    record Sequel(List<Sample> samples, List<TrackPoint> points, List<Integer> clusters) {
        List<? extends Reading> readings() {
            return samples.isEmpty() ? points : samples;
        }
    }

    private Fixtures() {}

    public static void main(String[] args) throws IOException {
        write(Files.createDirectories(DIRECTORY.resolve("format-" + ModelFile.FORMAT)));
    }

    static void write(Path directory) throws IOException {
        write(directory, "warming", Preset.SENSORS, samples(160), 20);
        write(directory, "sensors", Preset.SENSORS, samples(4600), 4400);
        write(directory, "tracking", Preset.TRACKING, points(43), 3200);
        writeGroups(directory);
        ModelFile.write(directory.resolve("batches.model"), batches());
        writeStaggered(directory);
    }

    static void writeStaggered(Path directory) {
        StreamModel model = StreamModel.create(options(Preset.SENSORS));
        model.stagger(1.5);
        model.accept(samples(100));
        model.name(0, "name 0");
        ModelFile.write(directory.resolve("staggered.model"), model);
    }

    static void writeGroups(Path directory) throws IOException {
        write(directory, "groups", Preset.GROUPS, LabelledScene.crowd(1, 16, 84).points(), 1300);
    }

    /** What format 3 adds: short visits, a chosen level of detail, and a merge that can be undone. */
    private static StreamModel batches() {
        StreamModel model = StreamModel.create(options(Preset.SENSORS));
        model.detail(Detail.FINE);
        model.acceptAndSolve(tank(3000));
        model.merge(List.of(0, model.nextId() - 1));
        return model;
    }

    static List<Sample> tank(int count) {
        Tank tank = new Tank(1);
        return Stream.generate(() -> new Sample(null, null, Tank.CHANNELS, tank.next()))
                .limit(count)
                .toList();
    }

    static ModelOptions options(Preset preset) {
        return ModelOptions.defaults(preset);
    }

    static List<Sample> samples(int count) {
        Pump pump = Pump.healthy(1);
        List<Sample> samples = new ArrayList<>();
        while (samples.size() < count) {
            samples.add(new Sample(null, null, Pump.CHANNELS, pump.next()));
        }
        return samples;
    }

    static List<TrackPoint> points(int frames) {
        Scene scene = new Scene(1);
        List<TrackPoint> points = new ArrayList<>();
        for (int frame = 0; frame < frames; frame++) {
            points.addAll(scene.nextFrame());
        }
        return points;
    }

    private static void write(Path directory, String name, Preset preset, List<? extends Reading> readings, int saveAt)
            throws IOException {
        StreamModel model = StreamModel.create(options(preset));
        model.acceptAndSolve(readings.subList(0, saveAt));
        model.view().clusters().forEach(cluster -> model.name(cluster.id(), "name " + cluster.id()));
        if (name.equals("sensors")) {
            model.teachLatest(model.score(readings.get(saveAt - 1)).name(), 40);
            model.baseline(true);
        }
        ModelFile.write(directory.resolve(name + ".model"), model);
        List<? extends Reading> rest = readings.subList(saveAt, readings.size());
        var sequel = new Sequel(
                rest.stream()
                        .filter(Sample.class::isInstance)
                        .map(Sample.class::cast)
                        .toList(),
                rest.stream()
                        .filter(TrackPoint.class::isInstance)
                        .map(TrackPoint.class::cast)
                        .toList(),
                model.accept(rest).stream().map(Answer::cluster).toList());
        Files.write(directory.resolve(name + ".sequel"), Cbor.encode(sequel));
    }
}
