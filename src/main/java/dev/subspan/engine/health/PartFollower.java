package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Trend;
import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows a stream against a {@link Part}. A sample's departure is the highest that any gauge gives it. */
final class PartFollower implements Follower {
    /** A departure grows only as its logarithm from here, and stops at the most. */
    private static final double KNEE = 8;

    private static final double MOST = 100;

    private static final double MILLIS_PER_HOUR = 3_600_000;

    private final Part part;
    private final BaselineState.Scaling scaling;
    private final ChannelLayout layout;
    private final SuddenGauge sudden;
    private final List<Gauge> gauges = new ArrayList<>();
    private final TrendLine trend;
    private final double[] excesses;
    private final double[] latestPoint;
    private Mixture.@Nullable Placed latest;

    PartFollower(Part part) {
        this.part = part;
        BaselineState.Part state = part.state();
        scaling = state.scaling();
        layout = new ChannelLayout(state.layout());
        sudden = new SuddenGauge(part.mixture(), state.sudden());
        gauges.add(sudden);
        part.shifts().forEach(shape -> gauges.add(new ShiftGauge(part.mixture(), shape)));
        BaselineState.Motion motion = state.motion();
        if (motion != null) {
            gauges.add(new StepGauge(motion.steps(), layout.width()));
            gauges.add(new FrozenGauge(motion.stillness()));
            motion.waves().forEach(wave -> gauges.add(new WaveGauge(wave)));
        }
        gauges.add(new OutlierRateGauge(part.mixture(), state.sudden()));
        trend = new TrendLine(layout.width());
        excesses = new double[gauges.size()];
        latestPoint = new double[layout.width()];
    }

    /** The very arrays that hold all that it remembers of the stream. */
    List<double[]> memory() {
        List<double[]> memory = new ArrayList<>(List.of(excesses, latestPoint));
        gauges.forEach(gauge -> memory.addAll(gauge.memory()));
        memory.addAll(trend.memory());
        return memory;
    }

    @Override
    public double follow(Sample sample) {
        return layout.mismatch(sample) == null ? follow(layout.row(sample)) : Double.NaN;
    }

    double follow(double[] row) {
        Mixture.Placed placed = part.mixture().place(HealthyRows.standard(row, scaling));
        latest = placed;
        System.arraycopy(placed.point(), 0, latestPoint, 0, latestPoint.length);
        double departure = 0;
        for (int g = 0; g < excesses.length; g++) {
            Gauge gauge = gauges.get(g);
            if (gauge.seesGlitches() || !sudden.sawGlitch()) {
                excesses[g] = gauge.follow(placed);
                if (gauge instanceof ShiftGauge shift && shift.hasJustEnded()) {
                    gauges.forEach(Gauge::forgetFault);
                }
            }
            departure = Math.max(departure, excesses[g]);
        }
        if (!sudden.sawGlitch()) {
            trend.add(placed.residual());
        }
        return departure > KNEE ? Math.min(MOST, KNEE * (1 + Math.log(departure / KNEE))) : departure;
    }

    @Override
    public int place() {
        return latest().component();
    }

    /** The gauges that are past their limits speak, or else the highest. The one that says most of a channel describes it. */
    @Override
    public List<Deviation> channels() {
        double least = Math.min(1, Arrays.stream(excesses).max().orElseThrow());
        Map<Integer, Gauge.Finding> findings = new LinkedHashMap<>();
        boolean levelsTold = false;
        for (int g : speakers(least)) {
            Gauge gauge = gauges.get(g);
            if (!(levelsTold && gauge.measure() == Deviation.Measure.LEVEL)) {
                gauge.findings(latest()).forEach(finding -> findings.putIfAbsent(finding.channel(), finding));
                levelsTold |= gauge.measure() == Deviation.Measure.LEVEL;
            }
        }
        return findings.values().stream()
                .filter(finding -> isKnown(finding.channel()))
                .limit(Deviation.MOST)
                .map(this::deviation)
                .toList();
    }

    @Override
    public List<Deviation> levels(List<String> names) {
        Mixture.Placed sample = latest();
        double[] mean = part.mixture().mean(sample.component());
        return names.stream()
                .mapToInt(layout.names()::indexOf)
                .filter(c -> c >= 0 && isKnown(c))
                .mapToObj(c -> deviation(
                        new Gauge.Finding(c, mean[c], mean[c] + sample.residual()[c], Deviation.Measure.LEVEL)))
                .toList();
    }

    /** The limit is a multiple of the normal one, and the pace is NaN for samples with no times. */
    @Nullable
    Trend trend(double limit, double millisPerSample, boolean departed) {
        TrendLine.Forecast forecast =
                trend.forecast(Arrays.stream(part.state().shifts().reach())
                        .map(reach -> limit * reach)
                        .toArray());
        if (forecast == null) {
            return null;
        }
        double slope = forecast.slope() * scaling.unit()[forecast.channel()];
        boolean timed = millisPerSample > 0;
        return new Trend(
                layout.name(forecast.channel()),
                slope,
                timed ? slope * MILLIS_PER_HOUR / millisPerSample : null,
                departed ? null : estimate(forecast, 1),
                departed || !timed ? null : estimate(forecast, millisPerSample));
    }

    private static Trend.Estimate estimate(TrendLine.Forecast forecast, double unit) {
        return new Trend.Estimate(
                Math.round(unit * forecast.likely()),
                Math.round(unit * forecast.least()),
                Math.round(unit * forecast.most()));
    }

    private List<Integer> speakers(double least) {
        return IntStream.range(0, excesses.length)
                .filter(g -> excesses[g] >= least)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(g -> rank(gauges.get(g)))
                        .thenComparingDouble(g -> -excesses[g]))
                .toList();
    }

    /** A frozen sensor or a stopped wave also shifts a mean, but a wave that is far off its level is no longer timed. */
    private static int rank(Gauge gauge) {
        return switch (gauge.measure()) {
            case FROZEN -> 0;
            case PERIOD, STOPPED -> 2;
            case LEVEL -> gauge instanceof SuddenGauge ? 1 : gauge instanceof ShiftGauge ? 3 : 5;
            case SPREAD -> 4;
        };
    }

    private Mixture.Placed latest() {
        if (latest == null) {
            latest = part.mixture().place(latestPoint.clone());
        }
        return latest;
    }

    private boolean isKnown(int channel) {
        return !Double.isNaN(scaling.centre()[channel]);
    }

    private Deviation deviation(Gauge.Finding finding) {
        int c = finding.channel();
        boolean level = finding.measure() == Deviation.Measure.LEVEL;
        double centre = level ? scaling.centre()[c] : 0;
        double unit = level || finding.measure() == Deviation.Measure.SPREAD ? scaling.unit()[c] : 1;
        return new Deviation(
                layout.name(c),
                centre + unit * finding.expected(),
                centre + unit * finding.actual(),
                finding.measure());
    }
}
