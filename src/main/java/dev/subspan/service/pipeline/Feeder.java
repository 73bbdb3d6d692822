package dev.subspan.service.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.live.Intake;
import dev.subspan.codec.live.Intake.Spread;
import dev.subspan.codec.live.Origin;
import dev.subspan.codec.record.RecordEncoder;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.service.metrics.Refusal;
import dev.subspan.service.pipeline.input.Arrivals;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.DecodedBatch.Group;
import dev.subspan.service.pipeline.input.RecordReader;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.partition.OwnedPartitions;
import dev.subspan.service.pipeline.stream.ActiveStream;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.stream.Learning;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Takes rows through their stream's intake to its model, and writes the answers of the instants that they make. */
final class Feeder {

    private static final String MODEL_FAILED = "the stream's model failed on this sample or one near it; see the log";

    static final String JOINED_ELSEWHERE = "the stream's readings are joined into instants by another pipeline, which"
            + " this partition is not given to; key the records by their stream, or run one pipeline";

    private static final int LOOK_MILLIS = 500;
    private static final int MOST_FOLLOWED = 1000;
    private static final byte[] NO_VALUE = {};

    private final Wiring wiring;
    private final OwnedPartitions partitions;
    private final ActiveStreams streams;
    private final Outputs outputs;
    private final RecordReader reader;
    private final RecordEncoder encoder = new RecordEncoder();

    /** For streams that others keep, only to see whether their rows are whole. */
    private final Map<String, Intake> followed = new HashMap<>();

    private long nextLook;

    Feeder(Wiring wiring, OwnedPartitions partitions, ActiveStreams streams, Outputs outputs, RecordReader reader) {
        this.wiring = wiring;
        this.partitions = partitions;
        this.streams = streams;
        this.outputs = outputs;
        this.reader = reader;
    }

    /** A group's readings in their stream's model. Once they are through, {@link #finish} gives the group its answers. */
    record Meal(ActiveStream stream, Group group, Intake.Step step, Learning learning, boolean replay)
            implements Runnable {
        @Override
        public void run() {
            learning.run();
        }
    }

    /** Adds the group's meal, if it has readings. */
    void feed(ActiveStream stream, OwnedPartition from, DecodedBatch batch, Group group, List<Meal> meals, long now) {
        boolean replay = from.isReplaying();
        ConsumerRecord<byte[], byte[]> first = batch.records.get(group.firstRecord);
        stream.input.heard(first, from == stream.home, now);
        if (group.readings.isEmpty()) {
            return;
        }
        Spread spread = from != stream.home ? Spread.MANY : isKeptTogether(first, group) ? Spread.ONE : Spread.UNSURE;
        Intake.Step step = stream.input.intake.take(
                group.readings, new Arrivals(batch, group, reader, from.number()), spread, replay);
        long offset = replay ? from.position() : from == stream.home ? first.offset() : -1;
        noteDecision(stream, step);
        List<Reading> readings = step.passes ? group.readings : samplesOf(step, stream);
        meals.add(new Meal(stream, group, step, streams.begin(stream, readings, offset, replay, now), replay));
    }

    void finish(Meal meal) {
        List<Answer> answers = streams.finish(meal.learning);
        if (answers == null) {
            meal.group.refuse(Refusal.ERROR, MODEL_FAILED);
        } else if (meal.step.passes) {
            meal.group.answer(answers);
        } else if (!meal.replay) {
            meal.group.absorb(meal.step.refused);
            write(meal.stream, meal.step, answers);
        }
    }

    /** Whether a stream that another pipeline keeps is known to be one of readings. */
    boolean isJoinedElsewhere(String stream) {
        Intake intake = followed.get(stream);
        return intake != null && intake.plan() != null;
    }

    void watchFollowed(OwnedPartition from, DecodedBatch batch, Group group) {
        if (!isJoinedElsewhere(group.stream)) {
            if (followed.size() > MOST_FOLLOWED) {
                followed.values().removeIf(intake -> intake.plan() == null || followed.size() > 2 * MOST_FOLLOWED);
            }
            followed.computeIfAbsent(
                            group.stream, name -> new Intake(Intake.State.PLAIN, wiring.settings(), note -> {}))
                    .take(group.readings, new Arrivals(batch, group, reader, from.number()), Spread.MANY, false);
        }
    }

    /** Answers the instants that no later reading has closed, once their partitions have been read to their ends. */
    void closeWaiting(Predicate<TopicPartition> isAtEnd, long now) {
        if (now < nextLook) {
            return;
        }
        nextLook = now + LOOK_MILLIS;
        List<ActiveStream> waiting = streams.all().stream()
                .filter(stream -> stream.input.intake.isWaiting())
                .toList();
        List<OwnedPartition> done = waiting.isEmpty()
                ? List.of()
                : partitions.restored().stream()
                        .filter(each -> !each.isReplaying() && each.waiting().isEmpty() && isAtEnd.test(each.id))
                        .toList();
        boolean allDone = partitions.restoring().isEmpty()
                && done.size() == partitions.restored().size();
        for (ActiveStream stream : waiting) {
            if (stream.input.intake.gathers() ? allDone : done.contains(stream.home)) {
                Intake.Step step = stream.input.intake.atEnd(stream.input.isQuiet(now));
                noteDecision(stream, step);
                List<Answer> answers =
                        step.decided ? streams.accept(stream, samplesOf(step, stream), -1, false, now) : null;
                if (answers != null) {
                    write(stream, step, answers);
                }
            }
        }
    }

    private boolean isKeptTogether(ConsumerRecord<byte[], byte[]> record, Group group) {
        return !wiring.sources().areSeveral()
                && (wiring.topics().samples().partitions() == 1
                        || Arrays.equals(record.key(), group.stream.getBytes(UTF_8)));
    }

    private void noteDecision(ActiveStream stream, Intake.Step step) {
        if (step.decided) {
            streams.inputChanged(stream, step.reshaped);
        }
        if (!step.passes) {
            stream.forgetBeginning();
        }
    }

    private static List<Reading> samplesOf(Intake.Step step, ActiveStream stream) {
        return step.released.stream()
                .<Reading>map(released -> stream.input.timed(released.sample()))
                .toList();
    }

    private void write(ActiveStream stream, Intake.Step step, List<Answer> answers) {
        if (step.late > 0) {
            stream.input.noteLate();
            outputs.lateReadings(step.late);
        }
        long time = System.currentTimeMillis();
        for (int i = 0; i < answers.size(); i++) {
            Sample sample = step.released.get(i).sample();
            Origin origin = step.released.get(i).origin();
            TopicPartition id = Objects.requireNonNullElse(wiring.sources().partition(origin.source()), stream.home.id);
            Answer answer = answers.get(i);
            if (answer.status() == Answer.Status.REJECTED
                    || !outputs.assignment(
                            stream.name,
                            stream.input.standIn(id, origin.offset(), NO_VALUE),
                            origin.index(),
                            sample,
                            answer,
                            time)) {
                byte[] value = encoder.encode(Objects.requireNonNullElse(sample.id(), ""), sample);
                String reason = Objects.requireNonNullElse(answer.reason(), "its answer is too large for the topic");
                outputs.deadLetter(
                        stream.name, stream.input.standIn(id, origin.offset(), value), Refusal.REJECTED, reason);
            }
        }
    }
}
