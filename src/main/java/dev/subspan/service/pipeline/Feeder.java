package dev.subspan.service.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.live.Intake;
import dev.subspan.codec.live.Intake.Spread;
import dev.subspan.codec.live.Origin;
import dev.subspan.codec.live.Released;
import dev.subspan.codec.record.RecordEncoder;
import dev.subspan.codec.record.SparkplugMessage;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.AheadMark;
import dev.subspan.service.metrics.Refusal;
import dev.subspan.service.pipeline.input.Arrivals;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.DecodedBatch.Group;
import dev.subspan.service.pipeline.input.RecordReader;
import dev.subspan.service.pipeline.input.SharedBirths;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes rows through their stream's intake to its model, and writes the answers of the instants that they make. */
final class Feeder {

    private static final Logger LOG = LoggerFactory.getLogger(Feeder.class);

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
    record ModelTask(ActiveStream stream, Runnable work, Runnable then) implements Runnable {
        @Override
        public void run() {
            work.run();
        }
    }

    /** Adds the group's task, if it has readings. */
    void feed(
            ActiveStream stream,
            OwnedPartition from,
            DecodedBatch batch,
            Group group,
            List<ModelTask> modelTasks,
            long now) {
        boolean replay = from.isReplaying();
        ConsumerRecord<byte[], byte[]> first = batch.records.get(group.firstRecord);
        stream.input.heard(first, from == stream.home, now);
        stream.input.offerBirths(wiring.exchange().directory(), reader);
        if (group.readings.isEmpty()) {
            return;
        }
        Spread spread = from != stream.home ? Spread.MANY : isKeptTogether(first, group) ? Spread.ONE : Spread.UNSURE;
        Intake.Step step = stream.input.intake.take(
                group.readings, new Arrivals(batch, group, reader, from.number()), spread, replay);
        long offset = replay ? from.position() : from == stream.home ? earliest(step, stream, first.offset()) : -1;
        noteDecision(stream, step);
        Origin birth = replay ? null : step.birth;
        if (birth != null && SparkplugMessage.kind(first.key()) == SparkplugMessage.Kind.UNKNOWN) {
            // A range of history is read without the records before it.
            batch.records.stream()
                    .filter(record -> record.offset() == birth.offset())
                    .forEach(record ->
                            SharedBirths.publish(wiring.exchange().directory(), stream.name, record, from.number()));
        }
        List<Reading> readings = step.passes ? group.readings : samplesOf(step, stream);
        Learning learning = streams.begin(stream, readings, offset, replay, now);
        modelTasks.add(new ModelTask(stream, learning, () -> {
            List<Answer> answers = streams.finish(learning);
            if (answers == null) {
                group.refuse(Refusal.ERROR, MODEL_FAILED);
            } else if (step.passes) {
                group.answer(answers);
            } else if (!replay) {
                group.absorb(step.refused);
                write(stream, step, answers);
            }
        }));
    }

    /** For readings that the model has learned from, but whose answers were lost. A frozen copy of it answers them. */
    void answerAgain(ActiveStream stream, Group group, AheadMark mark, List<ModelTask> modelTasks) {
        if (mark.written()) {
            group.absorb(Map.of());
            return;
        }
        ModelOptions options = streams.options(stream.name);
        Runnable work = () -> {
            try {
                StreamModel copy = StreamModel.restore(stream.model.stateWithoutSamples(), options);
                copy.freeze(true);
                group.answer(copy.accept(stream.input.preview(group.readings)));
            } catch (RuntimeException e) {
                LOG.error("the model of stream {} failed", SafeText.quoted(stream.name), e);
                group.refuse(Refusal.ERROR, MODEL_FAILED);
            }
        };
        modelTasks.add(new ModelTask(stream, work, () -> {}));
    }

    void finish(ModelTask task) {
        task.then.run();
    }

    /** For a reading that cannot be joined. */
    void refuse(ActiveStream stream, ConsumerRecord<byte[], byte[]> record, String reason) {
        outputs.deadLetter(stream.name, record, Refusal.REJECTED, reason);
    }

    /** A record that gave no readings. A birth or a death is passed on to the pipeline that has its stream. */
    void passOver(ConsumerRecord<byte[], byte[]> record, String stream) {
        if (reader.isShared(record)) {
            SharedBirths.publish(
                    wiring.exchange().directory(),
                    stream,
                    record,
                    wiring.sources().number(new TopicPartition(record.topic(), record.partition())));
        }
        if (!reader.isShared(record) || SparkplugMessage.kind(record.key()) == SparkplugMessage.Kind.DEATH) {
            outputs.tombstone();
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
        streams.all()
                .forEach(stream -> stream.input.offerBirths(wiring.exchange().directory(), reader));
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
                List<Answer> answers = step.decided
                        ? streams.accept(stream, samplesOf(step, stream), earliest(step, stream, -1), false, now)
                        : null;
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
        if (step.reshaped) {
            stream.input.mapper.changed();
        }
        if (step.decided) {
            streams.inputChanged(stream, step.reshaped);
        }
        if (!step.passes) {
            stream.forgetBeginning();
        }
    }

    /** Where the rows that had waited lie in their stream's home, so that history can find them again. A decision is saved, and so needs no replay. */
    private static long earliest(Intake.Step step, ActiveStream stream, long otherwise) {
        return step.released.stream()
                .map(Released::origin)
                .filter(origin -> step.decided && origin.source() == stream.home.number())
                .mapToLong(Origin::offset)
                .map(offset -> otherwise < 0 ? offset : Math.min(offset, otherwise))
                .min()
                .orElse(otherwise);
    }

    private static List<Reading> samplesOf(Intake.Step step, ActiveStream stream) {
        return step.released.stream()
                .<Reading>map(released -> stream.input.named(
                        stream.input.timed(released.sample()),
                        () -> stream.model.view().channels()))
                .toList();
    }

    private void write(ActiveStream stream, Intake.Step step, List<Answer> answers) {
        if (step.late > 0) {
            stream.input.noteLate();
            outputs.lateReadings(step.late);
        }
        step.rejected.forEach((row, reason) -> deadLetter(stream, row, reason));
        long time = System.currentTimeMillis();
        for (int i = 0; i < answers.size(); i++) {
            Sample sample = step.released.get(i).sample();
            Origin origin = step.released.get(i).origin();
            TopicPartition id = partitionOf(origin, stream);
            Answer answer = answers.get(i);
            if (answer.status() == Answer.Status.REJECTED
                    || !outputs.assignment(
                            stream.name,
                            stream.input.standIn(id, origin.offset(), NO_VALUE),
                            origin.index(),
                            sample,
                            answer,
                            time)) {
                deadLetter(
                        stream,
                        step.released.get(i),
                        Objects.requireNonNullElse(answer.reason(), "its answer is too large for the topic"));
            }
        }
    }

    /** Its records are gone, so it holds the sample as JSON. */
    private void deadLetter(ActiveStream stream, Released row, String reason) {
        byte[] value = encoder.encode(Objects.requireNonNullElse(row.sample().id(), ""), row.sample());
        outputs.deadLetter(
                stream.name,
                stream.input.standIn(
                        partitionOf(row.origin(), stream), row.origin().offset(), value),
                Refusal.REJECTED,
                reason);
    }

    private TopicPartition partitionOf(Origin origin, ActiveStream stream) {
        return Objects.requireNonNullElse(wiring.sources().partition(origin.source()), stream.home.id);
    }
}
