package dev.subspan.codec.live;

import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.Hint;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Keeps some of a stream's rows, and surveys them. Nothing of it is stored: only what it leads to is. */
final class SurveyWindow {

    private static final int MOST_ROWS = 500;

    /** A stream whose fields merely come and go is surveyed again after so many rows. */
    private static final int PAUSE = 10_000;

    /** So many rows must show that a stream of whole samples is no longer one. */
    private static final int FEWEST_TO_SWITCH = 20;

    private final Settings settings;
    private final List<Arrival> seen = new ArrayList<>();
    private int values;
    private int surveyed;
    private long passed;
    private long pausedUntil;
    private boolean tagged;
    private @Nullable List<String> layout;
    private @Nullable Arrival previous;

    SurveyWindow(Settings settings) {
        this.settings = settings;
    }

    /** Whether a row may well be only a part of an instant: a list of readings, or one number with a tag or a time. */
    boolean isReading(Arrival row) {
        return row.pieces().stream()
                        .anyMatch(piece -> Survey.isForced(settings)
                                || piece.listed()
                                || (piece.values().length == 1 && (piece.tag() != null || !Double.isNaN(piece.time()))))
                || Survey.mixesMetadata(row.pieces(), row.sample().values().length);
    }

    /**
     * Watches rows that are taken as whole samples, and returns whether a survey is due. It keeps rows from when they
     * differ in what they report. Until then, plain samples cost one comparison each.
     */
    boolean watch(List<Reading> readings, IntFunction<Arrival> arrivals) {
        if (values > Survey.SIZE || seen.size() >= MOST_ROWS) {
            forget();
            pausedUntil = tagged ? 0 : passed + PAUSE;
        }
        passed += readings.size();
        if (passed < pausedUntil || !(readings.get(0) instanceof Sample first) || first.channels() == null) {
            return false;
        }
        tagged |= layout == null && isReading(arrivals.apply(0));
        // The text that tells the tags apart may be one that only a survey finds.
        boolean differs =
                !seen.isEmpty() || Survey.isForced(settings) || (tagged && passed - readings.size() < FEWEST_TO_SWITCH);
        for (int i = 0; i < readings.size() && !differs; i++) {
            if (readings.get(i) instanceof Sample sample) {
                List<String> next = tagged ? Survey.layout(arrivals.apply(i).pieces()) : sample.channels();
                differs = layout != null && !layout.equals(next);
                layout = next;
            }
        }
        if (differs && seen.isEmpty() && previous != null) {
            keep(previous);
        }
        int last = readings.size() - 1;
        previous = tagged && readings.get(last) instanceof Sample ? arrivals.apply(last) : null;
        for (int i = 0; differs && i < readings.size(); i++) {
            if (readings.get(i) instanceof Sample) {
                keep(arrivals.apply(i));
            }
        }
        boolean enough = tagged || passed <= FEWEST_TO_SWITCH || seen.size() >= FEWEST_TO_SWITCH;
        return differs && enough && 4 * seen.size() >= 5 * surveyed;
    }

    void keep(Arrival row) {
        seen.add(row);
        values += row.size();
    }

    void forget() {
        seen.clear();
        values = 0;
        surveyed = 0;
    }

    List<Arrival> seen() {
        return seen;
    }

    int values() {
        return values;
    }

    List<List<Piece>> pieces() {
        return seen.stream().map(Arrival::pieces).toList();
    }

    /**
     * A slow source's first scan shows no tag twice, and so no turns. If its rows have different tags that are not just
     * their ids, this is the survey of two such scans. Null for any other rows.
     */
    @Nullable
    Survey surveyOfOneScan() {
        List<List<Piece>> rows = pieces();
        DoubleSummaryStatistics times =
                rows.stream().flatMap(List::stream).mapToDouble(Piece::time).summaryStatistics();
        List<String> tags =
                rows.stream().flatMap(row -> Survey.layout(row).stream()).toList();
        boolean distinct = Set.copyOf(tags).size() == tags.size();
        if (rows.size() < 2
                || !distinct
                || Double.isNaN(times.getSum())
                || rows.stream().flatMap(List::stream).anyMatch(SurveyWindow::hasOnlyAnId)) {
            return null;
        }
        Survey survey = survey();
        double later = 4 * (times.getMax() - times.getMin()) + 1;
        rows.forEach(row -> survey.add(
                "", row.stream().map(piece -> piece.at(piece.time() + later)).toList(), 0));
        return survey;
    }

    private static boolean hasOnlyAnId(Piece piece) {
        Piece.Text tag = piece.tag();
        return piece.isBare() && (tag == null || tag.rank() >= Hint.TAG.rank("id"));
    }

    Survey survey() {
        surveyed = seen.size();
        Survey survey = new Survey(settings);
        List<List<Piece>> rows = pieces();
        for (int i = 0; i < rows.size(); i++) {
            // Metadata among the channels is no reason to rename those of a stream that is under way.
            survey.add("", rows.get(i), passed == 0 ? seen.get(i).sample().values().length : 0);
        }
        return survey;
    }
}
