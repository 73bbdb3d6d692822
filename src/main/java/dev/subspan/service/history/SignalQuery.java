package dev.subspan.service.history;

import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.view.Signal;
import dev.subspan.view.Sketch;
import dev.subspan.view.Thinner;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads one stream's signal for one range. Its digests say where the samples lie in the samples topic, whatever their
 * times, and stand in for them where they are too many to read or are no longer there.
 */
final class SignalQuery {

    /** Past these, reading the samples themselves would take more than about a second. */
    private static final int MOST_SAMPLES = 50_000;

    private static final int MOST_RECORDS = 400_000;

    /** Instants joined from a part of the log lack a few at its ends. */
    private static final double NEARLY_ALL = 0.9;

    private final Sources sources;
    private final Scanner scanner;
    private final String stream;
    private final TopicPartition home;
    private final Range range;
    private final int points;
    private final Sketch marks;

    private final Thinner digested;
    private long samples;
    private long samplesWithin;
    private long firstOffset = Long.MAX_VALUE;
    private long lastOffset = -1;
    private Digest.@Nullable Block first;
    private Digest.@Nullable Block latest;
    private long countedUpTo = -1;
    private long digestsBegin = Long.MAX_VALUE;

    SignalQuery(Sources sources, Scanner scanner, String stream, Range range, int points) {
        this.sources = sources;
        this.scanner = scanner;
        this.stream = stream;
        home = sources.home(stream);
        this.range = range;
        this.points = points;
        marks = new Sketch(points);
        digested = new Thinner(points);
    }

    Signal read(StreamLog log) {
        // A digest is written after its samples' times, unless their clock leads ours.
        digestsBegin =
                new DigestReader(sources, scanner, stream).read(Math.max(0, range.start()) - log.lead(), this::take);
        List<Signal.Lesson> taught = sources.edits().of(stream).taught().stream()
                .filter(lesson -> range.overlaps(lesson.from(), lesson.to()))
                .map(lesson -> new Signal.Lesson(lesson.cluster(), lesson.name(), lesson.from(), lesson.to()))
                .toList();
        Digest.Block newest = latest == null ? log.latestBlock() : latest;
        return marks.with(values(newest), events(log), taught);
    }

    private List<Signal.Mark> events(StreamLog log) {
        if (!log.lacksEvents(range.start())) {
            return log.marks(range);
        }
        var query = new EventQuery(sources, scanner, stream, range);
        return StreamLog.marks(query.read(log.lead(), Signal.MARKED::contains).content(), range);
    }

    /** The earliest block that was passed, if it shows that the stream had samples before it. */
    Digest.@Nullable Block firstAfterLoss() {
        return first != null && first.position() > 0 && range.start() < digestsBegin ? first : null;
    }

    private Thinner values(Digest.@Nullable Block newest) {
        if (samples == 0 && range.start() < digestsBegin) {
            return undigested();
        }
        if (samples > 0 && digested.names().isEmpty()) {
            // Tracked points have no channels.
            return digested;
        }
        long end = scanner.end(home);
        // The samples of the last minute may have no digest yet.
        boolean hasTail = newest != null
                && newest.lastOffset() >= 0
                && range.end() > newest.end()
                && end - newest.lastOffset() <= MOST_RECORDS
                && System.currentTimeMillis() - newest.latest().heard() < 3 * Digest.WAIT_MILLIS;
        long until = hasTail ? end : Math.min(end, lastOffset + sources.longestBatch());
        if (lastOffset >= 0 && samples <= MOST_SAMPLES && until - firstOffset <= MOST_RECORDS) {
            Thinner raw = new Thinner(points);
            long kept = scanner.beginning(home);
            long count = readSamples(Math.max(firstOffset, kept), until, range, raw);
            // A block can overlap a range in which it has no sample.
            boolean silent = count == 0 && samplesWithin == 0 && kept <= firstOffset;
            if (silent
                    || (count >= NEARLY_ALL * samplesWithin && !Collections.disjoint(raw.names(), digested.names()))) {
                return raw;
            }
        }
        if (newest != null && hasTail) {
            readSamples(
                    newest.lastOffset(),
                    end,
                    new Range(Math.max(range.start(), newest.end() + 1), range.to()),
                    digested);
        }
        return digested;
    }

    /** For a time before digests were written, the records' own times must do. */
    private Thinner undigested() {
        long from = scanner.offsetAt(
                home, Math.max(range.start(), sources.edits().of(stream).deletedAt()));
        long until = range.to() == null ? scanner.end(home) : scanner.offsetAt(home, range.end() + Digest.WAIT_MILLIS);
        Thinner raw = new Thinner(points);
        if (readSamples(from, until, range, raw) < 0) {
            throw Scanner.tooLarge("it has no digests, and its " + (until - from) + " records take too long to read");
        }
        return raw;
    }

    /** Returns how many it found, or -1 if the time ran out. */
    private long readSamples(long from, long until, Range wanted, Thinner into) {
        long[] count = {0};
        SampleDecoder raw = sources.decoders().of(stream, sample -> {
            Long time = sample.timestamp();
            if (time != null && wanted.overlaps(time, time)) {
                into.add(time, sample);
                count[0]++;
            }
        });
        boolean whole = scanner.tryRead(home, from, until, raw::take);
        raw.finish();
        return whole ? count[0] : -1;
    }

    private void take(Digest.Block block) {
        // After a crash, a block repeats those that were written since the checkpoint or the last full one.
        boolean repeats = latest != null && block.position() < countedUpTo && block.start() <= latest.end();
        countedUpTo = block.position() + block.samples();
        first = first == null ? block : first;
        latest = block;
        if (range.overlaps(block.start(), block.end())) {
            add(block, repeats);
        }
    }

    private void add(Digest.Block block, boolean repeats) {
        long time = Math.max(range.start(), block.start());
        digested.add(time, block.channels(), block.low(), block.high());
        marks.departure(time, block.departure());
        Digest.Outlier worst = block.worst();
        if (worst != null && range.overlaps(worst.time(), worst.time())) {
            marks.outliers(worst.time(), block.outliers(), worst.score(), worst.blame());
        }
        samples += block.samples();
        samplesWithin += !repeats && block.start() >= range.start() && block.end() <= range.end() ? block.samples() : 0;
        if (block.firstOffset() >= 0) {
            firstOffset = Math.min(firstOffset, block.firstOffset());
            lastOffset = Math.max(lastOffset, block.lastOffset());
        }
    }
}
