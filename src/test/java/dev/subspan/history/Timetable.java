package dev.subspan.history;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * What a made-up machine did, and what it sent of that: with silences, resends, backfill, samples out of order and wrong
 * clocks. In regime {@value #OFF} it reports only a heartbeat.
 *
 * @param truth each sample once, in time order
 * @param sent under the times that they were sent with
 */
public record Timetable(List<Tick> truth, List<Tick> sent) {

    /** Two days before the clocks in Berlin go back. */
    public static final long START = 1_761_264_000_000L;

    public static final int OFF = 3;

    private static final long WEEKS_1024 = Duration.ofDays(7 * 1024).toMillis();

    /** A sample, and how long it accounts for. */
    public record Tick(long time, int regime, long millis) {
        Tick at(long other) {
            return new Tick(other, regime, millis);
        }
    }

    private enum Fault {
        SILENCE,
        RESEND,
        BACKFILL,
        OUT_OF_ORDER,
        WRONG_DATES,
        WRONG_HOUR,
        CLOCK_RESET
    }

    /** Each visit has one fault, and each kind comes once in seven visits. {@code offStep} is in usual steps. */
    public static Timetable draw(long seed, int visits, long step, int offStep) {
        Random random = new Random(seed);
        var table = new Timetable(new ArrayList<>(), new ArrayList<>());
        List<Fault> faults = new ArrayList<>();
        long time = START;
        for (int visit = 0, regime = 0; visit < visits; visit++, regime = (regime + 1) % (OFF + 1)) {
            if (faults.isEmpty()) {
                faults.addAll(List.of(Fault.values()));
                Collections.shuffle(faults, random);
            }
            Fault fault = faults.remove(0);
            long pace = regime == OFF ? offStep * step : step;
            int length = 900 + random.nextInt(600);
            int at = 300 + random.nextInt(length - 850);
            List<Tick> ticks = new ArrayList<>();
            for (int i = 0; i < length; i++, time += pace) {
                boolean silent = fault == Fault.SILENCE && i == at;
                time += silent ? 60_000 + step * offStep * (10L + random.nextInt(1 << random.nextInt(4, 13))) : 0;
                ticks.add(new Tick(time, regime, pace));
            }
            table.truth.addAll(ticks);
            table.send(ticks, fault, at, random);
        }
        if (random.nextBoolean()) {
            table.sent.set(0, table.sent.get(0).at(5000));
        }
        return table;
    }

    /** Each regime's time within a range. */
    public Map<Integer, Long> millis(long from, long to) {
        Map<Integer, Long> millis = new TreeMap<>();
        for (Tick tick : truth) {
            long overlap = Math.min(to, tick.time + tick.millis) - Math.max(from, tick.time);
            if (overlap > 0) {
                millis.merge(tick.regime, overlap, Long::sum);
            }
        }
        return millis;
    }

    public long end() {
        Tick last = truth.get(truth.size() - 1);
        return last.time + last.millis;
    }

    private void send(List<Tick> ticks, Fault fault, int at, Random random) {
        switch (fault) {
            case RESEND -> {
                sent.addAll(ticks.subList(0, at));
                int from = Math.max(0, truth.size() - ticks.size() + at - 2 - random.nextInt(900));
                int upTo = truth.size() - ticks.size() + at;
                sent.addAll(truth.subList(from, random.nextBoolean() ? upTo : (from + upTo + 1) / 2));
                sent.addAll(ticks.subList(at, ticks.size()));
                return;
            }
            case BACKFILL -> {
                List<Tick> late = new ArrayList<>(ticks.subList(at, at + 50 + random.nextInt(200)));
                ticks.subList(at, at + late.size()).clear();
                ticks.addAll(at + 20 + random.nextInt(270), late);
            }
            case OUT_OF_ORDER -> {
                for (int i = at; i < at + 400; i += 8) {
                    Collections.shuffle(ticks.subList(i, i + 1 + random.nextInt(8)), random);
                }
            }
            case WRONG_DATES -> {
                shift(ticks, 0, 1 + random.nextInt(3), 4 * WEEKS_1024);
                shift(ticks, at, 1 + random.nextInt(6), -WEEKS_1024);
            }
            case WRONG_HOUR ->
                shift(ticks, at, 1 + random.nextInt(100), (random.nextBoolean() ? 4000 : -4000) * ticks.get(0).millis);
            case CLOCK_RESET -> shift(ticks, at, 100 + random.nextInt(400), -ticks.get(at).time);
            case SILENCE -> {}
        }
        sent.addAll(ticks);
    }

    private static void shift(List<Tick> ticks, int from, int count, long by) {
        ticks.subList(from, from + count).replaceAll(tick -> tick.at(tick.time + by));
    }
}
