package dev.subspan.service.pipeline;

import dev.subspan.kafka.AheadMark;
import dev.subspan.kafka.Directory;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.DecodedBatch.Group;
import dev.subspan.service.pipeline.input.RecordReader;
import dev.subspan.service.pipeline.input.StreamNames;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.Readiness;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.pipeline.support.WorkerPool;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Lets the streams that do not fit in memory take turns there, while those that do fit stay.
 *
 * <p>To load a model for each sample would be a thousand times slower than to keep it. So one partition at a time is
 * fetched far ahead, and each such stream is loaded once, learns from all its records there, and is saved with an {@link
 * AheadMark}. Its answers are held until the partition's order reaches them. If they are lost with the process, the mark
 * tells the next owner to answer those records without learning from them again.
 */
final class Rotation {

    /** The streams that take their turn in one transaction. */
    private static final int AT_ONCE = 8;

    /** One stream's records, and the tasks that they make. */
    private record Visit(Group group, DecodedBatch batch, List<Feeder.ModelTask> tasks) {}

    private final Directory directory;
    private final long maxBytes;
    private final ActiveStreams streams;
    private final Outputs outputs;
    private final Feeder feeder;
    private final RecordReader reader;
    private final StreamNames names;
    private final WorkerPool workers;
    private final LongTurns longTurns;

    private final Set<OwnedPartition> waiting = new LinkedHashSet<>();
    private final Map<String, Group> held = new HashMap<>();

    /** The backlog's streams that have not been looked at, and those that its partition is waiting for. */
    private final Set<String> unvisited = new LinkedHashSet<>();

    private final Set<String> awaited = new LinkedHashSet<>();
    private @Nullable Backlog backlog;
    private boolean filled;

    Rotation(
            Wiring wiring,
            ActiveStreams streams,
            Outputs outputs,
            Feeder feeder,
            RecordReader reader,
            StreamNames names,
            WorkerPool workers,
            LongTurns longTurns) {
        directory = wiring.exchange().directory();
        maxBytes = wiring.heap().readAhead();
        this.streams = streams;
        this.outputs = outputs;
        this.feeder = feeder;
        this.reader = reader;
        this.names = names;
        this.workers = workers;
        this.longTurns = longTurns;
    }

    /** The group whose answers wait for a stream's next records in a partition. */
    @Nullable
    Group held(String stream, OwnedPartition from) {
        Group group = backlog == null || backlog.partition != from ? null : held.get(stream);
        return group == null || group.unanswered() == 0 ? null : group;
    }

    /** The streams as a partition's batches see them: one whose answers are held needs no loading. */
    DecodedBatch.Streams streamsOf(OwnedPartition partition) {
        return backlog == null || backlog.partition != partition
                ? streams.residency
                : new DecodedBatch.Streams() {
                    @Override
                    public DecodedBatch.Entry entry(String stream) {
                        return held(stream, partition) == null
                                ? streams.residency.entry(stream)
                                : DecodedBatch.Entry.NONE;
                    }

                    @Override
                    public int width(String stream) {
                        return streams.residency.width(stream);
                    }
                };
    }

    /** Says that a partition cannot go on until one of its streams has had a turn. */
    void await(String stream, OwnedPartition home) {
        if (backlog != null && backlog.partition == home) {
            awaited.add(stream);
        } else {
            waiting.add(home);
        }
    }

    /** Gives a few streams their turn, and returns whether any had one. No other batch may be under way. */
    boolean step(List<OwnedPartition> all, Predicate<TopicPartition> isAtEnd, long now) {
        if (backlog != null && (backlog.isDone() || !all.contains(backlog.partition))) {
            backlog = null;
            held.clear();
            unvisited.clear();
            awaited.clear();
        }
        if (backlog == null) {
            all.forEach(home -> outputs.forgetPassedMarks(home.checkpoints, home.position()));
            waiting.removeIf(each -> !all.contains(each) || each.waiting().isEmpty());
            if (waiting.isEmpty()) {
                return false;
            }
            backlog = new Backlog(waiting.iterator().next(), maxBytes, now);
            waiting.remove(backlog.partition);
            filled = false;
        }
        if (!filled && backlog.fill(reader, names, isAtEnd.test(backlog.partition.id), now)) {
            filled = true;
            unvisited.addAll(backlog.streams());
        }
        return filled && !longTurns.has(backlog.partition) && visitSome(backlog, now);
    }

    private boolean visitSome(Backlog records, long now) {
        List<Visit> visits = new ArrayList<>();
        for (String name : ready(records)) {
            DecodedBatch batch = batchOf(name, records);
            if (batch.isLarge() && (!visits.isEmpty() || !longTurns.prepare())) {
                break;
            }
            awaited.remove(name);
            unvisited.remove(name);
            for (Group group : batch.groups()) {
                Visit visit = begin(group, batch, records.partition, now);
                if (batch.isLarge()) {
                    longTurns.start(records.partition, visit.tasks, () -> finish(visit, records.partition));
                    return true;
                }
                visits.add(visit);
            }
        }
        int readings =
                visits.stream().mapToInt(visit -> visit.group.readings.size()).sum();
        workers.start(visits.stream().flatMap(visit -> visit.tasks.stream()).toList(), readings)
                .finish(List.of());
        visits.forEach(visit -> finish(visit, records.partition));
        return !visits.isEmpty();
    }

    /** Has the next streams loaded, and returns those that are. */
    private Set<String> ready(Backlog records) {
        Set<String> ready = new LinkedHashSet<>();
        int asked = 0;
        for (Set<String> queue : List.of(awaited, unvisited)) {
            for (Iterator<String> next = queue.iterator(); next.hasNext() && asked < 2 * AT_ONCE; ) {
                String name = next.next();
                if (!needsTurn(name, records)) {
                    next.remove();
                    continue;
                }
                asked++;
                if (streams.residency.request(name, records.partition) == Readiness.READY && ready.size() < AT_ONCE) {
                    ready.add(name);
                }
            }
        }
        return ready;
    }

    private boolean needsTurn(String name, Backlog records) {
        OwnedPartition home = records.partition;
        List<ConsumerRecord<byte[], byte[]>> own = records.of(name);
        if (own.isEmpty()
                || held(name, home) != null
                || home.stopped.containsKey(name)
                || directory.isProvisional(name)
                || !Objects.equals(directory.home(name), home.number())) {
            return false;
        } else if (home.isReplaying()) {
            return own.get(own.size() - 1).offset() >= streams.residency.learnedUntil(name, home)
                    && !streams.residency.isAtHand(name)
                    && !Replayer.isLight(name, home);
        }
        return !streams.residency.holds(name)
                || own.get(0).offset() < home.checkpoints.mark(name).until();
    }

    /** Its records are either all learned already, or all new. */
    private DecodedBatch batchOf(String name, Backlog records) {
        OwnedPartition home = records.partition;
        streams.open(name, home);
        long learned = home.isReplaying()
                ? streams.residency.learnedUntil(name, home)
                : home.checkpoints.mark(name).until();
        List<ConsumerRecord<byte[], byte[]>> own = records.of(name).stream()
                .filter(record -> !home.isReplaying() || record.offset() >= learned)
                .toList();
        long before = own.isEmpty() || own.get(0).offset() >= learned ? Long.MAX_VALUE : learned;
        return DecodedBatch.ofOneStream(name, own, before, reader, names, streams.residency);
    }

    private Visit begin(Group group, DecodedBatch batch, OwnedPartition home, long now) {
        var visit = new Visit(group, batch, new ArrayList<>());
        ActiveStream stream = streams.open(group.stream, home);
        if (stream == null) {
            group.refuseAsStopped(home.stopped);
        } else if (isLearned(visit, home)) {
            feeder.answerAgain(stream, group, home.checkpoints.mark(group.stream), visit.tasks);
        } else {
            stream.digester.reaches(lastOffset(visit));
            feeder.feed(stream, home, batch, group, visit.tasks, now);
        }
        return visit;
    }

    private void finish(Visit visit, OwnedPartition home) {
        visit.tasks.forEach(feeder::finish);
        Group group = visit.group;
        ActiveStream stream = streams.inMemory(group.stream);
        if (stream != null && !isLearned(visit, home)) {
            // What it has written as instants is not written again, so neither may its dead letters wait.
            group.takeUnjoined()
                    .forEach((row, reason) -> feeder.refuse(stream, visit.batch.recordOf(group, row), reason));
            streams.wentAhead(stream, new AheadMark(lastOffset(visit) + 1, group.isJoined()));
        } else if (home.isReplaying()) {
            // Its model has failed, and the replay must get past these records.
            outputs.mark(home.checkpoints, group.stream, new AheadMark(lastOffset(visit) + 1, false));
        }
        if (!home.isReplaying()) {
            group.keepAnswersOnly();
            held.put(group.stream, group);
        }
    }

    private static boolean isLearned(Visit visit, OwnedPartition home) {
        return lastOffset(visit) < home.checkpoints.mark(visit.group.stream).until();
    }

    private static long lastOffset(Visit visit) {
        return visit.batch.records.get(visit.batch.records.size() - 1).offset();
    }
}
