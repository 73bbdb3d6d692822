package dev.subspan.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.subspan.codec.state.Cbor;
import dev.subspan.engine.Segment;
import dev.subspan.history.Timetable.Tick;
import java.io.IOException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The accounting of time alone: the model's part is played by the timetable's own regimes. */
class SegmentTimerTest {

    private static final long T = Timetable.START;
    private static final long HOUR = 3_600_000;
    private static final int DELAY = 512;

    @Property(tries = 150, seed = "24", shrinking = ShrinkingMode.OFF)
    void hoursAddUpThroughEveryFaultHoweverTheSamplesAreBatchedAndRestored(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        long step = List.of(100L, 1000L, 10_000L).get(random.nextInt(3));
        Timetable table = Timetable.draw(seed, 14, step, random.nextBoolean() ? 30 : 1);
        List<TimedSegment> whole = run(table.sent(), 0, null);
        assertThat(run(table.sent(), 0, random)).isEqualTo(whole);
        assertThat(whole.stream().mapToLong(each -> each.segment().samples()).sum())
                .isEqualTo(table.sent().size());

        Intervals intervals = intervals(whole);
        Map<Integer, Long> counted = millis(Usage.of(intervals, intervals.start(), intervals.end()));
        table.millis(T, table.end())
                .forEach((regime, truth) -> assertThat(counted.get(regime)).isCloseTo(truth, withinPercentage(1)));
        assertThat(intervals.start()).isEqualTo(T);
        assertThat(intervals.end()).isEqualTo(table.end());

        long from = T - HOUR + random.nextLong(table.end() - T);
        long to = from + random.nextLong(table.end() - T);
        Usage usage = Usage.of(intervals, from, to);
        assertThat(sum(millis(usage)) + usage.noDataMillis()).isEqualTo(to - from);
        assertThat(intervals.gaps(from, to).stream()
                        .mapToLong(gap -> gap.end() - gap.start())
                        .sum())
                .isEqualTo(usage.noDataMillis());
        var periods = new Periods(ZoneId.of("Europe/Berlin"), List.of(LocalTime.of(2, 30), LocalTime.of(14, 0)));
        for (Period by : Period.values()) {
            Map<Integer, Long> summed = new TreeMap<>();
            for (Usage period : periods.usage(intervals, by, from, to)) {
                assertThat(sum(millis(period)) + period.noDataMillis()).isEqualTo(period.end() - period.start());
                millis(period).forEach((regime, millis) -> summed.merge(regime, millis, Long::sum));
            }
            assertThat(summed).isEqualTo(millis(usage));
        }
    }

    @Test
    void randomArrivalsHaveNextToNoGaps() throws IOException {
        Random random = new Random(1);
        long[] time = {T};
        Intervals intervals =
                intervals(run(ticks(50_000, i -> time[0] += (long) (60_000 * random.nextExponential())), 0, null));
        assertThat(Usage.of(intervals, T, time[0]).noDataMillis()).isLessThan((time[0] - T) / 500);
    }

    @ParameterizedTest
    @CsvSource({"1,20", "1,100", "1,400", "0.3,60", "0.1,300", "0.02,2000"})
    void samplesThatComeLateLeaveNoGapsAndFewSegments(double share, int mostSteps) throws IOException {
        Random random = new Random(1);
        List<Tick> late = IntStream.range(0, 20_000)
                .mapToObj(i ->
                        new Tick(T + 1000L * i, 0, i + (random.nextDouble() < share ? random.nextInt(mostSteps) : 0)))
                .sorted(Comparator.comparingLong(Tick::millis))
                .toList();
        List<TimedSegment> segments = run(late, 0, null);
        assertThat(Usage.of(intervals(segments), T, T + 20_000_000).noDataMillis())
                .isLessThan(200_000);
        assertThat(segments.size()).isLessThan(50);
    }

    @Test
    void aClockThatIsAYearAheadForLongCountsOnFromWhereItWas() throws IOException {
        List<Tick> ticks = ticks(3000, i -> T + 1000L * i + (i >= 1000 && i < 2000 ? 8760 * HOUR : 0));
        assertThat(lengths(run(ticks, 0, null))).containsExactly(3_000_000L);
    }

    @Test
    void aSilenceIsAGapByTheSettingOrElseByThePace() throws IOException {
        List<Tick> ticks = ticks(1000, i -> T + 1000L * i + (i >= 400 ? 600_000 : 0) + (i >= 700 ? 20_000 : 0));
        assertThat(lengths(run(ticks, 0, null))).containsExactly(400_000L, 620_000L);
        assertThat(lengths(run(ticks, 5000, null))).containsExactly(400_000L, 300_000L, 300_000L);
        assertThat(lengths(run(ticks, HOUR, null))).containsExactly(1_620_000L);
    }

    @Test
    void aHeartbeatOnceSeenCoversALaterSilenceOfItsLength() throws IOException {
        long[] time = {T};
        List<Tick> ticks =
                ticks(900, i -> time[0] += (i > 100 && i < 110) || i == 500 ? 900_000 : i == 700 ? 5 * HOUR : 2000);
        assertThat(run(ticks, 0, null)).map(each -> each.segment().position()).containsExactly(0L, 700L);
    }

    @Test
    void aResendThatStopsHalfWayDoesNotClaimTheRestHoweverLongTheSetting() throws IOException {
        List<Tick> ticks = new ArrayList<>(ticks(1000, i -> T + 1000L * i));
        IntStream.range(100, 400).forEach(i -> ticks.add(new Tick(T + 1000L * i, 1, 0)));
        IntStream.range(1000, 1300).forEach(i -> ticks.add(new Tick(T + 1000L * i, 0, 0)));
        assertThat(millis(Usage.of(intervals(run(ticks, HOUR, null)), T, T + HOUR)))
                .isEqualTo(Map.of(0, 1_000_000L, 1, 300_000L));
    }

    @Test
    void backfillThatTakesTurnsWithLiveSamplesFillsItsGap() throws IOException {
        List<Tick> ticks = new ArrayList<>(ticks(300, i -> T + 1000L * i));
        for (int i = 0; i < 2000; i++) {
            ticks.add(new Tick(T + 1000L * (2300 + i), 0, 0));
            ticks.add(new Tick(T + 1000L * (300 + i), 0, 0));
        }
        assertThat(Usage.of(intervals(run(ticks, 0, null)), T, T + 4_300_000).noDataMillis())
                .isLessThan(43_000);
    }

    @Test
    void samplesWithOneTimeOrWithNoneTakeNoTimeOfTheirOwn() throws IOException {
        assertThat(lengths(run(ticks(1000, i -> T + i / 10 * 1000L), 0, null))).containsExactly(100_000L);
        var timer = new SegmentTimer(SegmentTimer.State.NONE, new SegmentTimer.Options(0, T));
        IntStream.range(0, 600).forEach(i -> timer.add(i % 7 == 0 ? null : T + 1000L * i, 0));
        assertThat(timer.finish(List.of(start(0, 0)), id -> null).get(1))
                .extracting(TimedSegment::from, TimedSegment::until)
                .containsExactly(T, T + 600_000);
    }

    @Test
    void theTailGoesByFirstAnswersAndAPauseThatWasNoGapLosesNoTime() {
        var timer = new SegmentTimer(SegmentTimer.State.NONE, new SegmentTimer.Options(0, T));
        IntStream.range(0, 1000).forEach(i -> timer.add(T + 1000L * i, i < 800 ? 0 : 1));
        timer.admit(List.of(start(0, 0)), DELAY, id -> null);
        assertThat(lengths(timer.tail().segments())).containsExactly(800_000L, 200_000L);
        assertThat(timer.isUnsettled()).isTrue();

        timer.finish(List.of(), id -> null);
        assertThat(timer.isUnsettled()).isFalse();
        IntStream.range(0, 10).forEach(i -> timer.add(T + 1_002_500 + 1000L * i, 1));
        assertThat(timer.tail().segments())
                .singleElement()
                .extracting(TimedSegment::from)
                .isEqualTo(T + 1_000_000);
    }

    @Test
    void aSegmentThatAnEarlierReleaseLeftOpenEndsAtTheModelsTimes() {
        Segment open = new Segment(4, null, -1, 0, 1, T, null, false);
        var timer = new SegmentTimer(SegmentTimer.State.after(900, T + 899_000, open), new SegmentTimer.Options(0, T));
        IntStream.range(900, 1000).forEach(i -> timer.add(T + 1000L * i, 5));
        List<TimedSegment> out = timer.finish(
                List.of(
                        new Segment(4, null, -1, 0, 700, T, T + 699_000, true),
                        new Segment(5, null, 4, 700, 1, T + 700_000, null, false)),
                id -> null);
        assertThat(lengths(out.stream().filter(each -> each.segment().ended()).toList()))
                .containsExactly(700_000L, 300_000L);
    }

    /** The ended segments. With a source of chance the batches vary, and the timer is stored and restored between them. */
    private static List<TimedSegment> run(List<Tick> ticks, long maxGap, Random chance) throws IOException {
        var options = new SegmentTimer.Options(maxGap, T);
        var timer = new SegmentTimer(SegmentTimer.State.NONE, options);
        List<TimedSegment> out = new ArrayList<>();
        int told = 0;
        int begun = 0;
        for (int fed = 0; told < ticks.size(); ) {
            int upTo = chance == null ? ticks.size() : Math.min(ticks.size(), fed + 1 + chance.nextInt(400));
            for (; fed < upTo; fed++) {
                timer.add(ticks.get(fed).time(), ticks.get(fed).regime());
            }
            List<Segment> news = new ArrayList<>();
            for (; told < (fed == ticks.size() ? fed : fed - DELAY); told++) {
                if (told > 0 && ticks.get(told).regime() != ticks.get(begun).regime()) {
                    news.add(new Segment(ticks.get(begun).regime(), null, -1, begun, told - begun, null, null, true));
                    begun = told;
                }
                if (told == begun) {
                    news.add(start(ticks.get(told).regime(), told));
                }
            }
            out.addAll(fed == ticks.size() ? timer.finish(news, id -> null) : timer.admit(news, DELAY, id -> null));
            if (chance != null && chance.nextInt(4) == 0) {
                timer.tail();
                timer = new SegmentTimer(Cbor.decode(Cbor.encode(timer.state()), 0, SegmentTimer.State.class), options);
            }
        }
        return out.stream().filter(each -> each.segment().ended()).toList();
    }

    private static Segment start(int regime, long position) {
        return new Segment(regime, null, -1, position, 1, null, null, false);
    }

    private static List<Tick> ticks(int count, IntToLongFunction time) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Tick(time.applyAsLong(i), 0, 0))
                .toList();
    }

    private static Intervals intervals(List<TimedSegment> segments) {
        return FileHistory.of(segments, id -> id, id -> null).intervals();
    }

    private static List<Long> lengths(List<TimedSegment> segments) {
        return segments.stream().map(each -> each.until() - each.from()).toList();
    }

    private static Map<Integer, Long> millis(Usage usage) {
        Map<Integer, Long> millis = new TreeMap<>();
        usage.regimes().forEach(row -> millis.put(row.cluster(), row.totalMillis()));
        return millis;
    }

    private static long sum(Map<Integer, Long> millis) {
        return millis.values().stream().mapToLong(Long::longValue).sum();
    }
}
