package dev.subspan.engine;

import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.discover.Schedule;
import dev.subspan.engine.regime.Usage;
import dev.subspan.engine.segment.Hop;
import dev.subspan.engine.segment.Segments;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.SensorState;
import java.util.List;
import java.util.stream.Stream;

/** Turns a saved model into the state of a stream that has had no sample yet, but knows that model's regimes. */
final class Template {
    /** A stream's own ids start at a multiple of this, so that they stay apart from those of a template that grows. */
    private static final int OWN_IDS = 1000;

    private Template() {}

    static ModelState newStream(ModelState template) {
        SensorState state = template.sensors();
        SensorState.Learned learned = state == null ? null : state.learned();
        if (state == null || learned == null) {
            throw new IllegalArgumentException(
                    state == null ? "only a model of samples can be a template" : "it has no regimes yet");
        }
        var sensors = new SensorState(
                0,
                0,
                (state.nextId() / OWN_IDS + 1) * OWN_IDS,
                false,
                FullSolves.FIRST,
                null,
                List.of(),
                List.of(),
                unused(learned));
        DynamicsState.Learned motion =
                template.dynamics() == null ? null : template.dynamics().learned();
        if (motion == null) {
            return new ModelState(sensors, null);
        }
        DynamicsState.Learned rested = atRest(motion, learned.layout().width(), state.position());
        var aliases = template.dynamics() == null ? null : template.dynamics().aliases();
        return new ModelState(
                sensors,
                null,
                new DynamicsState(List.of(), null, Segments.startingAt(0), rested, null, null, aliases, null));
    }

    private static SensorState.Learned unused(SensorState.Learned learned) {
        SensorState.Layout layout = learned.layout();
        return new SensorState.Learned(
                new SensorState.Layout(layout.width(), layout.names(), List.of()),
                learned.centre(),
                learned.unit(),
                learned.clusters().stream().map(Template::unused).toList(),
                0,
                learned.order(),
                learned.line(),
                learned.pool());
    }

    private static SensorState.Cluster unused(SensorState.Cluster regime) {
        return new SensorState.Cluster(
                regime.id(),
                regime.name(),
                regime.moments(),
                regime.moments(),
                regime.reach(),
                regime.roughness(),
                Usage.starting(0, 0).state(),
                regime.learned(),
                regime.nextReview(),
                List.of(),
                List.of());
    }

    /** The template's hops stay in the window, before the stream's start, so that solves know its regimes by them. */
    private static DynamicsState.Learned atRest(DynamicsState.Learned motion, int width, long end) {
        Plan plan = Plan.of(motion.describer());
        DynamicsState.Path path = motion.path();
        return new DynamicsState.Learned(
                new Describer(plan, width).state(),
                motion.motion(),
                motion.regimes().stream()
                        .map(regime ->
                                new DynamicsState.Regime(regime.motion(), regime.centre(), DynamicsState.Members.NONE))
                        .toList(),
                motion.space(),
                new DynamicsState.Path(new double[path.levels().length], 0, path.white(), path.ordered(), path.visit()),
                Schedule.startingAt(0),
                List.of(),
                Stream.concat(motion.window().stream(), motion.trail().stream())
                        .filter(hop -> hop.statistics().length > 0)
                        .map(hop -> before(hop, (end / Hop.LENGTH + 1) * Hop.LENGTH))
                        .toList(),
                motion.clips());
    }

    private static DynamicsState.Hop before(DynamicsState.Hop hop, long end) {
        return new DynamicsState.Hop(
                hop.position() - end,
                Hop.NO_TIME,
                Hop.NO_TIME,
                hop.statistics(),
                hop.regimes(),
                hop.outlierMask(),
                hop.taughtMask(),
                hop.kept(),
                new double[0],
                new float[0],
                new double[0],
                new double[0]);
    }
}
