package dev.subspan.bench;

import dev.subspan.service.MatureFleet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The service at its default settings beside a {@link BareLoop}, with the broker and the load in this same process.
 *
 * <p>Throughput is that of working off a backlog. Latency runs from the moment when a record was due to be sent to its
 * committed read, with both contenders at half the service's throughput. Each figure is the median of some turns.
 */
final class ServiceBench {

    private static final int STREAMS = Integer.getInteger("bench.streams", 1000);
    private static final int BACKLOG = Integer.getInteger("bench.records", 1_200_000);
    private static final int TURNS = Integer.getInteger("bench.turns", 3);
    private static final int LATENCY_TURNS = Integer.getInteger("bench.latency-turns", TURNS);

    /** On two cores the compiler needs about half a minute for the broker, the clients and the service. */
    private static final int WARM_UP_TURNS = Integer.getInteger("bench.warm-up", 2);

    /** The first records of new streams do not count for throughput: in them the streams meet their first regimes. */
    private static final int LEAD_IN = BACKLOG / 5;

    private final List<Double> rates = new ArrayList<>();
    private final List<Double> bareRates = new ArrayList<>();
    private final List<Double> tails = new ArrayList<>();
    private final List<Double> bareTails = new ArrayList<>();
    private double ownBytes;
    private double samplesBytes;

    private ServiceBench() {
        Trial.prepareBroker();
    }

    static void wide() {
        new ServiceBench().newStreams(Workload.wearers());
    }

    static void fleet() {
        var bench = new ServiceBench();
        bench.newStreams(Workload.fleet(STREAMS));
        bench.printBytes();
    }

    static void pipelines() {
        var bench = new ServiceBench();
        List<Double> ofTwo = new ArrayList<>();
        try (Trial source = new Trial(Workload.wearers()::record)) {
            source.send(BACKLOG);
            for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
                bench.rates.add(bench.fromStart(source, false));
                ofTwo.add(bench.fromStart(source, false, "service.pipelines=2"));
            }
        }
        double one = median(bench.rates, TURNS);
        double two = median(ofTwo, TURNS);
        SpeedBench.row("Two pipelines", "%,.0f samples/s", two, "One", one, two / one);
    }

    /** Loading the models takes longer than a turn, so one service works through all the turns' records. */
    static void mature() {
        var bench = new ServiceBench();
        MatureFleet fleet = MatureFleet.of(STREAMS, Workload.PARTITIONS);
        try (Trial trial = new Trial(fleet::record)) {
            fleet.seed(trial.kafka, trial.settings);
            long seeded = trial.stateBytes();
            trial.send((WARM_UP_TURNS + TURNS) * BACKLOG);
            try (Trial bare = trial.onSameSamples();
                    Contender loop = bare.start(true)) {
                inTurns(bare, loop, bench.bareRates);
            }
            try (Contender service = trial.start(false)) {
                inTurns(trial, service, bench.rates);
                bench.ownBytes = trial.ownBytes(service) - seeded;
                bench.samplesBytes = trial.samplesBytes();
                int load = bench.printThroughput("%,d mature streams of eight channels".formatted(STREAMS));
                for (int turn = 0; turn < LATENCY_TURNS; turn++) {
                    bench.bareTails.add(latency(fleet::record, true, load));
                    bench.tails.add(trial.latency(service, load));
                }
                bench.printLatency(load, "");
                bench.printBytes();
            }
        }
    }

    private static void inTurns(Trial trial, Contender contender, List<Double> rates) {
        for (long turn = 0; turn < WARM_UP_TURNS + TURNS; turn++) {
            rates.add(trial.rate(contender, turn * BACKLOG, (turn + 1) * BACKLOG));
        }
    }

    private void newStreams(Workload workload) {
        try (Trial source = new Trial(workload::record)) {
            source.send(BACKLOG);
            samplesBytes = source.samplesBytes();
            for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
                bareRates.add(fromStart(source, true));
                rates.add(fromStart(source, false));
            }
        }
        int load = printThroughput(workload.name());
        for (int turn = 0; turn < LATENCY_TURNS; turn++) {
            bareTails.add(latency(workload::record, true, load));
            tails.add(latency(workload::record, false, load));
        }
        printLatency(load, ", from the first sample");
    }

    private double fromStart(Trial source, boolean bare, String... settings) {
        try (Trial trial = source.onSameSamples(settings);
                Contender contender = trial.start(bare)) {
            double rate = trial.rate(contender, LEAD_IN, BACKLOG);
            ownBytes = bare ? ownBytes : trial.ownBytes(contender);
            return rate;
        }
    }

    private static double latency(Trial.Records records, boolean bare, int load) {
        try (Trial trial = new Trial(records);
                Contender contender = trial.start(bare)) {
            return trial.latency(contender, load);
        }
    }

    /** Returns half of it. */
    private int printThroughput(String work) {
        double rate = median(rates, TURNS);
        double bare = median(bareRates, TURNS);
        SpeedBench.row("The service, " + work, "%,.0f samples/s", rate, "A bare transactional loop", bare, rate / bare);
        return (int) (rate / 2);
    }

    private void printLatency(int load, String when) {
        if (LATENCY_TURNS > 0) {
            double tail = median(tails, LATENCY_TURNS);
            double bare = median(bareTails, LATENCY_TURNS);
            String work = String.format(Locale.ROOT, "Its p99 latency at %,d samples/s%s", load, when);
            SpeedBench.row(work, "%.0f ms", tail, "The same loop", bare, tail / bare);
        }
    }

    private void printBytes() {
        SpeedBench.row(
                "Written to its own topics, but for answers",
                "%,.0f MB",
                ownBytes / 1e6,
                "The samples",
                samplesBytes / 1e6,
                ownBytes / samplesBytes);
    }

    /** Of the last so many. */
    private static double median(List<Double> values, int count) {
        return values.stream().skip(values.size() - count).sorted().toList().get(count / 2);
    }
}
