package dev.subspan.service.pipeline.output;

import static dev.subspan.service.pipeline.output.JsonBytes.literal;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.Event;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Segment;
import dev.subspan.engine.TrackPoint;
import dev.subspan.history.Distances;
import dev.subspan.history.TimedSegment;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The values of assignments, events and segments. */
final class OutputJson {

    private static final byte[] STREAM = literal("{\"stream\":");
    private static final byte[] ID = field("id");
    private static final byte[] TOPIC = field("topic");
    private static final byte[] PARTITION = field("partition");
    private static final byte[] OFFSET = field("offset");
    private static final byte[] INDEX = field("index");
    private static final byte[] TIMESTAMP = field("timestamp");
    private static final byte[] FRAME = field("frame");
    private static final byte[] TRACK = field("track");
    private static final byte[] CLUSTER = field("cluster");
    private static final byte[] WARMING = literal("null,\"status\":\"warming\",\"score\":null");
    private static final byte[] ASSIGNED = literal(",\"status\":\"assigned\",\"score\":");
    private static final byte[] OUTLIER = literal(",\"status\":\"outlier\",\"score\":");
    private static final byte[] MODEL = field("model");
    private static final byte[] NAME = field("name");
    private static final byte[] BLAME = field("blame");
    private static final byte[] DEPARTURE = field("departure");
    private static final byte[] CHANNELS = field("channels");

    private final JsonBytes json = new JsonBytes();
    private final boolean withTopic;

    /** Assignments name their samples' topic where there are several. */
    OutputJson(boolean withTopic) {
        this.withTopic = withTopic;
    }

    /** The index is the reading's place in a record of several, or -1. */
    byte[] assignment(String stream, ConsumerRecord<byte[], byte[]> record, int index, Reading reading, Answer answer) {
        json.raw(STREAM).text(stream).raw(ID).text(reading.id());
        if (withTopic) {
            json.raw(TOPIC).text(record.topic());
        }
        json.raw(PARTITION).number(record.partition()).raw(OFFSET).number(record.offset());
        if (index >= 0) {
            json.raw(INDEX).number(index);
        }
        Long time = reading.timestamp();
        json.raw(TIMESTAMP).number(time == null ? record.timestamp() : time);
        if (reading instanceof TrackPoint point) {
            if (point.hasFrame()) {
                json.raw(FRAME).number(point.frame());
            }
            json.raw(TRACK).text(point.track());
        }
        json.raw(CLUSTER);
        if (answer.status() == Answer.Status.WARMING) {
            json.raw(WARMING);
        } else {
            json.number(answer.cluster()).raw(answer.status() == Answer.Status.OUTLIER ? OUTLIER : ASSIGNED);
            json.score(answer.score());
        }
        json.raw(MODEL).number(answer.model());
        if (answer.name() != null) {
            json.raw(NAME).text(answer.name());
        }
        if (!answer.blame().isEmpty()) {
            json.raw(BLAME);
            for (int i = 0; i < answer.blame().size(); i++) {
                json.raw(i == 0 ? '[' : ',').text(answer.blame().get(i));
            }
            json.raw(']');
        }
        channels(answer.deviations());
        if (!Double.isNaN(answer.departure())) {
            json.raw(DEPARTURE).score(answer.departure());
        }
        return json.raw('}').take();
    }

    byte[] event(String stream, Event event, long time) {
        json.raw(STREAM).text(stream);
        json.raw(field("type")).text(event.type().name().toLowerCase(Locale.ROOT));
        json.raw(field("clusters")).raw(literal(event.clusters().toString().replace(" ", "")));
        json.raw(TIMESTAMP).number(time).raw(field("position")).number(event.position());
        json.raw(MODEL).number(event.model()).raw(field("detail")).text(event.detail());
        json.raw(field("sampleTime")).numberOrNull(event.sampleTime());
        channels(event.channels());
        if (event.type() == Event.Type.DEPARTED || event.type() == Event.Type.RECOVERED) {
            json.raw(field("departedSince")).numberOrNull(event.since());
        }
        return json.raw('}').take();
    }

    byte[] segment(String stream, TimedSegment timed, IntUnaryOperator merged) {
        Segment segment = timed.segment();
        int cluster = merged.applyAsInt(segment.cluster());
        json.raw(STREAM).text(stream).raw(CLUSTER).number(cluster).raw(NAME).text(segment.name());
        json.raw(field("previous"))
                .numberOrNull(segment.previous() < 0 ? null : Long.valueOf(merged.applyAsInt(segment.previous())));
        json.raw(field("position"))
                .number(segment.position())
                .raw(field("samples"))
                .number(segment.samples());
        json.raw(field("start")).numberOrNull(segment.start()).raw(field("end")).numberOrNull(segment.end());
        json.raw(field("from")).numberOrNull(timed.from()).raw(field("until")).numberOrNull(timed.until());
        if (cluster != segment.cluster()) {
            json.raw(field("unmerged")).number(segment.cluster());
        }
        Double distance = Distances.rounded(timed.distance());
        if (distance != null) {
            json.raw(field("distance")).decimal(distance);
        }
        return json.raw('}').take();
    }

    private void channels(List<Deviation> channels) {
        for (int i = 0; i < channels.size(); i++) {
            Deviation channel = channels.get(i);
            (i == 0 ? json.raw(CHANNELS).raw('[') : json.raw(','))
                    .raw(literal("{\"name\":"))
                    .text(channel.name());
            json.raw(field("expected")).decimal(channel.expected());
            json.raw(field("actual")).decimal(channel.actual());
            if (channel.measure() != Deviation.Measure.LEVEL) {
                json.raw(field("measure")).text(channel.measure().name().toLowerCase(Locale.ROOT));
            }
            json.raw('}');
        }
        if (!channels.isEmpty()) {
            json.raw(']');
        }
    }

    private static byte[] field(String name) {
        return literal(",\"" + name + "\":");
    }
}
