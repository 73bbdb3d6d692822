package dev.subspan.codec.file;

import dev.subspan.codec.instant.Aliases;
import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a file of records: JSON Lines, line protocol, or a JSON document. */
final class RecordRows implements Rows {

    /** Starts a line above the points in an export of InfluxDB 1. */
    static final String INFLUX_DDL = "CREATE DATABASE ";

    private static final int WIDEST_LONE_SAMPLE = 20;

    /** Cuts a file into records. */
    interface Records {

        /** The next record, decoded, or null at the end. */
        @Nullable
        Decoded next(RecordDecoder decoder) throws IOException;

        long line();

        default boolean wouldWait() {
            return false;
        }
    }

    private final Records records;
    private final Notes notes;
    private final RecordDecoder decoder;
    private final List<String> leftOut = new ArrayList<>();
    private final Map<String, Aliases> aliases = new HashMap<>();
    private final String label;
    private Iterator<Row> pending = Collections.emptyIterator();

    /** The values of the file's one sample so far: -1 before it, and 0 once there are more. */
    private int loneWidth = -1;

    private boolean started;
    private boolean toldOfSkipping;

    RecordRows(Records records, Settings settings, FileClock times, Notes notes) {
        this.records = records;
        this.notes = notes;
        label = settings.get(InputSettings.LABEL_FIELD);
        decoder = new RecordDecoder(settings, times, (field, role) -> {
            if (role != Role.TIME) {
                leftOut.add(field);
            }
            notes.mapping.field(field, role);
        });
        decoder.givePieces(Survey.mayApply(settings));
    }

    /** A record a line. Comments, and commas after the records, are passed over. */
    static Records byLine(Lines lines) {
        return new Records() {
            @Override
            public @Nullable Decoded next(RecordDecoder decoder) throws IOException {
                while (lines.next()) {
                    if (!lines.isBlank()
                            && lines.bytes[lines.from] != '#'
                            && lines.bytes[lines.from] != '/'
                            && !(lines.bytes[lines.from] == 'C' && lines.text().startsWith(INFLUX_DDL))) {
                        return decoder.decode(
                                lines.bytes, lines.from, lines.to - (lines.bytes[lines.to - 1] == ',' ? 1 : 0));
                    }
                }
                return null;
            }

            @Override
            public long line() {
                return lines.number();
            }

            @Override
            public boolean wouldWait() {
                return lines.wouldWait();
            }
        };
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (!pending.hasNext()) {
            Decoded decoded = records.next(decoder);
            if (decoded instanceof Decoded.Readings readings) {
                pending = readings.rows().iterator();
                review(readings.rows().get(0));
                leftOut.clear();
            } else if (decoded instanceof Decoded.Refused refused) {
                throw new BadInput(refused.reason());
            } else if (decoded == null) {
                if (loneWidth > WIDEST_LONE_SAMPLE) {
                    notes.say("all of it was read as one sample of " + loneWidth + " values; if it is a table, save it"
                            + " as CSV or with an object for each row, as pandas does with orient=\"records\"");
                }
                loneWidth = 0;
                return null;
            } else if (!toldOfSkipping) {
                toldOfSkipping = true;
                notes.sayAt(place(), "passed over a record that holds no sample, and any more of the kind");
            }
        }
        Row row = pending.next();
        loneWidth = loneWidth < 0
                        && row.pieces().stream().noneMatch(Piece::listed)
                        && row.reading() instanceof Sample sample
                        && sample.channels() != null
                ? sample.values().length
                : 0;
        if (row.pieces().isEmpty() || !row.pieces().get(0).listed()) {
            return row;
        }
        Aliases known =
                aliases.computeIfAbsent(String.valueOf(row.stream()), stream -> new Aliases(Aliases.State.NONE));
        return new Row(row.reading(), row.stream(), row.label(), known.resolve(row.pieces()));
    }

    @Override
    public String place() {
        return "line " + line();
    }

    @Override
    public long line() {
        return records.line();
    }

    @Override
    public boolean wouldWait() {
        return !pending.hasNext() && records.wouldWait();
    }

    @Override
    public void givePieces(boolean wanted) {
        decoder.givePieces(wanted);
    }

    private void review(Row row) {
        if (!started) {
            started = true;
            if (!label.isBlank() && row.label() == null) {
                throw new BadInput("there is no field " + SafeText.quoted(label) + " (input.label-field)");
            }
            notes.leftOut(leftOut.stream().distinct().map(SafeText::quoted).toList());
        } else {
            for (String field : leftOut) {
                notes.leftOutAt(place(), field);
            }
        }
    }
}
