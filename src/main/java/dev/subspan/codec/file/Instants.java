package dev.subspan.codec.file;

import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.config.FileSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Surveys a file's rows, and gives them either as they are or joined into instants. */
final class Instants {

    private static final int HEAD_ROWS = 500;

    private Instants() {}

    /** {@code again} reads the same rows from their start, and is null for a pipe. */
    static Rows of(Rows rows, @Nullable Rereading again, FileClock times, Settings settings, Notes notes) {
        Lookahead ahead = new Lookahead(rows);
        Survey survey = Survey.mayApply(settings) ? survey(ahead, again, settings) : new Survey(settings);
        Plan plan = survey.plan();
        if (plan != null) {
            times.check();
            notes.joining(plan, survey.isBare());
            return new JoinedRows(ahead, plan, survey, again != null || ahead.hasEnded(), settings, notes);
        }
        rows.checkNames();
        notes.notJoining(survey.doubt());
        boolean watch = again == null && survey.isOpen() && survey.isSteady();
        rows.givePieces(watch);
        boolean sorts = SortedRows.areWanted(ahead, again == null, settings, notes);
        Rows whole = new WholeRows(
                ahead,
                watch,
                !sorts
                        && !settings.isSet(FileSettings.ORDER)
                        && settings.get(ModelSettings.PRESET).isOfMachines(),
                notes);
        return sorts ? new SortedRows(whole) : whole;
    }

    private static Survey survey(Lookahead ahead, @Nullable Rereading again, Settings settings) {
        Survey survey = new Survey(settings);
        int values = 0;
        for (int count = 0;
                values < Survey.SIZE && (count < HEAD_ROWS || (again == null && survey.isOpen()));
                count++) {
            Row row = again == null && ahead.isQuiet() && !survey.needsMore() ? null : ahead.peek();
            if (row == null) {
                break;
            }
            survey.add(row);
            values += row.reading() instanceof Sample sample ? Math.max(1, sample.values().length) : 1;
        }
        if (again == null || ahead.hasEnded() || !survey.isOpen()) {
            return survey;
        }
        Survey whole = new Survey(settings);
        again.forEach(Long.MAX_VALUE, whole::add);
        return whole;
    }

    /** A pipe's head may have shown one tag, or one list, and the rest then others. That must not pass in silence. */
    private static final class WholeRows extends Lookahead {
        private final Map<String, Row> latest = new HashMap<>();
        private final Notes notes;
        private boolean watch;
        private boolean watchTimes;
        private @Nullable Row previous;

        WholeRows(Rows rows, boolean watch, boolean watchTimes, Notes notes) {
            super(rows);
            this.watchTimes = watchTimes;
            this.watch = watch;
            this.notes = notes;
        }

        @Override
        Row pass(Row row) {
            Long time = row.reading().timestamp();
            Long earlier = previous != null && Objects.equals(previous.stream(), row.stream())
                    ? previous.reading().timestamp()
                    : null;
            if (watchTimes && time != null && earlier != null && time < earlier && row.reading() instanceof Sample) {
                watchTimes = false;
                notes.sayAt(
                        place(), "the time goes back, and the rows are taken as they come; file.order=time sorts them");
            }
            previous = row;
            if (row.reading() instanceof Sample sample && sample.values().length == 0) {
                throw new BadInput("the sample holds no numbers");
            } else if (row.pieces().isEmpty()) {
                return row;
            }
            Row before = watch ? latest.put(String.valueOf(row.stream()), row) : null;
            if (before != null && !Survey.layout(before.pieces()).equals(Survey.layout(row.pieces()))) {
                Piece piece = row.pieces().get(0);
                if (piece.listed() || piece.time() <= before.pieces().get(0).time()) {
                    throw new BadInput(
                            "these are other tags than in the rows so far, which were taken for whole samples;"
                                    + " give the readings as a file, or in the order of their times with --join yes");
                }
                watch = false;
                notes.sayAt(place(), "the tag changes, and the rows are not joined; --join yes joins them by time");
            }
            return new Row(row.reading(), row.stream(), row.label());
        }
    }
}
