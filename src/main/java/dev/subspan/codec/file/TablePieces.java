package dev.subspan.codec.file;

import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.record.FieldValue;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.record.Pieces;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.Role;
import dev.subspan.codec.text.Times;
import dev.subspan.config.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A table's rows as pieces of instants. An empty cell among a row's channels is one that was not reported. */
final class TablePieces {

    private final Columns columns;
    private final boolean oneValue;
    private final int[] used;
    private final int[] channelOf;
    private final List<FieldValue.Place> places = new ArrayList<>();

    TablePieces(Columns columns, TableClock clock, Settings settings) {
        this.columns = columns;

        channelOf = new int[columns.width];
        Arrays.fill(channelOf, -1);
        for (int i = 0; i < columns.channels.length; i++) {
            channelOf[columns.channels[i]] = i;
        }
        List<String> names = columns.channelNames;
        oneValue = IntStream.of(columns.channels).filter(i -> !clock.uses(i)).count() == 1;
        boolean fit = columns.point.length == 0
                && (names != null || oneValue)
                && (clock.exists() || columns.mayBeReadings || Survey.isForced(settings));
        used = IntStream.range(0, fit ? columns.width : 0)
                .filter(i -> !clock.uses(i) && columns.role(i) != Role.TIME)
                .toArray();
        for (int i : used) {
            String name = channelOf[i] < 0 ? columns.title(i) : names == null ? "value" : names.get(channelOf[i]);
            places.add(FieldValue.Place.column(name, columns.role(i), columns.isExcluded(i)));
        }
    }

    /** {@code values} are the row's channels, and {@code numberIn} reads a cell that is none of them. */
    List<Piece> of(Cells cells, double[] values, double time, IntToDoubleFunction numberIn) {
        if (used.length == 0) {
            return List.of();
        }
        List<FieldValue> leaves = new ArrayList<>(used.length);
        for (int i = 0; i < used.length; i++) {
            int column = used[i];
            FieldValue.Place place = places.get(i);
            boolean isValue = place.hint() == Hint.VALUE && (columns.mayBeReadings || oneValue);
            if (channelOf[column] >= 0
                    && (isValue
                            || !Double.isNaN(values[channelOf[column]])
                            || (column < cells.count() && !Double.isNaN(cells.number(column))))) {
                leaves.add(new FieldValue(place, values[channelOf[column]], null));
            } else if (isValue && columns.mayBeReadings) {
                leaves.add(new FieldValue(place, numberIn.applyAsDouble(column), null));
            } else if (channelOf[column] < 0 && column < cells.count() && place.hint() != Hint.REMARK) {
                leaves.add(new FieldValue(place, Double.NaN, cells.text(column)));
            }
        }
        return Pieces.of(leaves, time, Times::iso);
    }
}
