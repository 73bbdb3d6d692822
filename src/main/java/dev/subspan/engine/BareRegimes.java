package dev.subspan.engine;

import dev.subspan.engine.regime.Shape;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.engine.segment.Segments;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.SensorState;
import java.util.Arrays;
import java.util.List;

/** Strips a saved model of samples down to its regimes: their ids, names and subspaces, with no hop and no sample. */
final class BareRegimes {
    private BareRegimes() {}

    /** @param model one without samples */
    static ModelState of(ModelState model) {
        SensorState state = model.sensors();
        DynamicsState more = model.dynamics();
        if (state == null || more == null) {
            return model;
        }
        var sensors = new SensorState(
                state.position(),
                state.version(),
                state.nextId(),
                state.frozen(),
                state.nextSolve(),
                state.lastSolve(),
                List.of(),
                List.of(),
                state.learned() == null ? null : bare(state.learned()));
        var dynamics = new DynamicsState(
                List.of(),
                more.time(),
                Segments.startingAt(state.position()),
                more.learned() == null ? null : bare(more.learned()),
                more.health(),
                more.detail(),
                more.aliases(),
                more.stagger());
        return new ModelState(sensors, null, dynamics, model.monitor());
    }

    private static SensorState.Learned bare(SensorState.Learned learned) {
        return new SensorState.Learned(
                learned.layout(),
                learned.centre(),
                learned.unit(),
                learned.clusters().stream().map(BareRegimes::bare).toList(),
                learned.lastBirth(),
                learned.order(),
                learned.line(),
                learned.pool());
    }

    private static SensorState.Cluster bare(SensorState.Cluster regime) {
        SensorState.Moments place = bare(regime.moments());
        return new SensorState.Cluster(
                regime.id(),
                regime.name(),
                place,
                place,
                regime.reach(),
                regime.roughness(),
                regime.usage(),
                regime.learned(),
                regime.nextReview(),
                List.of(),
                List.of());
    }

    private static DynamicsState.Learned bare(DynamicsState.Learned learned) {
        DynamicsState.Describer plan = learned.describer();
        return new DynamicsState.Learned(
                new DynamicsState.Describer(
                        plan.octaves(), plan.halved(), plan.lags(), plan.partners(), plan.formed(), List.of()),
                learned.motion(),
                learned.regimes().stream()
                        .map(regime -> new DynamicsState.Regime(
                                regime.motion() == null ? null : bare(regime.motion()),
                                null,
                                DynamicsState.Members.NONE))
                        .toList(),
                null,
                learned.path(),
                learned.schedule(),
                List.of(),
                List.of(),
                learned.clips());
    }

    /** Without the axes that count as noise, which no answer depends on. */
    private static SensorState.Moments bare(SensorState.Moments moments) {
        int axes = new Subspace(Shape.of(moments)).dimension();
        return new SensorState.Moments(
                moments.weight(),
                moments.mean(),
                moments.variance(),
                Arrays.copyOf(moments.axes(), axes * moments.mean().length),
                Arrays.copyOf(moments.spectrum(), axes));
    }
}
