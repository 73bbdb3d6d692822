package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.FileSettings.Decimal;

/** A file's decimal mark, learned from the first number that can be read in only one way. */
final class DecimalMark {

    private final char separator;
    private char mark;

    DecimalMark(Decimal setting, char separator) {
        this.separator = separator;
        mark = switch (setting) {
            case AUTO -> Cells.NO_MARK;
            case POINT -> '.';
            case COMMA -> ',';
        };
    }

    char character() {
        return mark;
    }

    boolean isKnown() {
        return mark != Cells.NO_MARK;
    }

    void learnFrom(String cell) {
        if (!isKnown()) {
            boolean point = !Double.isNaN(Numbers.written(cell, '.'));
            boolean comma = !Double.isNaN(Numbers.written(cell, ','));
            mark = point == comma ? mark : point ? '.' : ',';
        }
    }

    /** The cell's number, or NaN if it is text. */
    double read(String cell) {
        learnFrom(cell);
        double value = Numbers.written(cell, mark == ',' ? ',' : '.');
        if (isKnown() && Double.isNaN(value) && Numbers.isWritten(cell)) {
            throw new BadInput(SafeText.quoted(cell) + " does not fit the file's decimal "
                    + (mark == ',' ? "comma" : "point") + "; if the file has the other mark, give --decimal");
        } else if (isKnown() || Double.isNaN(value) || value == Numbers.written(cell, ',')) {
            return value;
        }
        // Semicolons go with decimal commas, and the other separators with points. Against that custom, ask.
        boolean comma = cell.indexOf(',') >= 0;
        if (comma != (separator == ';')) {
            throw new BadInput("the mark in " + SafeText.quoted(cell)
                    + " may be for decimals or for thousands; give --decimal point or --decimal comma");
        }
        mark = comma ? ',' : '.';
        return Numbers.written(cell, mark);
    }
}
