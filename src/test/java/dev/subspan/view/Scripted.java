package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Solve;
import dev.subspan.engine.TrackPoint;
import dev.subspan.linalg.Matrix;
import dev.subspan.sim.Pump;
import dev.subspan.sim.PumpState;
import dev.subspan.sim.Scene;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Streams whose answers come from the simulators' own states, so that tests of pages know what must be drawn. */
public final class Scripted {

    public static final Solve.Summary SOLVE = new Solve.Summary("lrr", 600, 5, 42, true);
    public static final String MARKUP = "</script><img src=x onerror=\"document.title='run'\"> & {{hash}} $1";

    private static final int PUMP_SAMPLES = 12_000;
    private static final int WARMING = 300;

    private Scripted() {}

    /** Five regimes, and a bout of outliers that are blamed on the channel {@code blamed}. */
    public static Report.Stream pump(String name, String blamed) {
        return pump(name, blamed, Recorder.live(0));
    }

    static Report.Stream pump(String name, String blamed, Recorder recorder) {
        Pump pump = new Pump(1, 7000);
        Random random = new Random(1);
        Matrix data = Matrix.zeros(Pump.CHANNELS.size(), PUMP_SAMPLES);
        int[] clusters = new int[PUMP_SAMPLES];
        for (int row = 0; row < PUMP_SAMPLES; row++) {
            double[] values = pump.next();
            boolean failing = pump.state() == PumpState.BEARING_FAILING;
            clusters[row] = (failing ? PumpState.FULL_LOAD : pump.state()).ordinal();
            double score = failing ? random.nextDouble(0.5, 4) : random.nextDouble(0.2, 0.8);
            Answer answer = Answer.scored(clusters[row], score, 1, null, score > 1 ? List.of(blamed) : List.of());
            recorder.record(new Sample(null, null, Pump.CHANNELS, values), row < WARMING ? Answer.warming(0) : answer);
            System.arraycopy(values, 0, data.data(), row * values.length, values.length);
        }
        recorder.events(List.of(new Event(Event.Type.BORN, List.of(4), 9600, 1, "cluster 4 is new")));
        recorder.deadLetter("partition 0, offset 41", "no number in " + blamed);
        int[] dimensions = {2, 3, 3, 2, 3};
        SolvedFile file =
                new SolvedFile(Pump.CHANNELS, data, false, clusters, new double[PUMP_SAMPLES], dimensions, SOLVE, null);
        return new Report.Stream(name, new FileView(file).model(), recorder.snapshot());
    }

    public static Report.Stream warming(String name) {
        Pump pump = Pump.healthy(1);
        Recorder recorder = Recorder.live(0);
        for (int row = 0; row < 40; row++) {
            recorder.record(Sample.of(pump.next()), Answer.warming(0));
        }
        ModelView model = new ModelView(0, 40, false, List.of(), List.of(), List.of(), null);
        return new Report.Stream(name, model, recorder.snapshot());
    }

    /** Eighty tracks in three motions. */
    public static Report.Stream scene(String name) {
        List<String> bodies = List.of("floor", "cart", "arm");
        Scene scene = new Scene(1);
        Recorder recorder = Recorder.live(0);
        for (int frame = 0; frame < 60; frame++) {
            for (TrackPoint point : scene.nextFrame()) {
                int body = bodies.indexOf(point.track().split("-")[0]);
                recorder.record(point, frame < 8 ? Answer.warming(0) : Answer.scored(body, 0.3, 1, null, List.of()));
            }
        }
        List<ModelView.Cluster> motions = IntStream.range(0, bodies.size())
                .mapToObj(id -> new ModelView.Cluster(id, null, false, 1600, 3, new double[0], List.of()))
                .toList();
        ModelView model = new ModelView(1, 4800, false, List.of(), List.of(), motions, SOLVE);
        return new Report.Stream(name, model, recorder.snapshot());
    }
}
