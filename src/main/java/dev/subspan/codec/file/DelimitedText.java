package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cells;
import java.io.IOException;

/** The lines of a text that are not blank, as cells. LabVIEW's blocks of settings are passed over in its files. */
record DelimitedText(Lines lines, boolean labView) implements CellSource {

    private static final int MOST_LINES_IN_CELL = 200;

    @Override
    public boolean read(Cells cells, char decimalMark) throws IOException {
        do {
            if (!lines.next()) {
                return false;
            }
        } while (lines.isBlank() || (labView && LabView.skipBlock(lines)));
        for (int joined = 0; !cells.split(lines.bytes, lines.from, lines.to, decimalMark); joined++) {
            if (joined == MOST_LINES_IN_CELL || !lines.extend()) {
                throw new BadInput("a quote is never closed");
            }
        }
        return true;
    }

    @Override
    public long line() {
        return lines.number();
    }

    @Override
    public boolean startsWithHash() {
        return lines.bytes[lines.from] == '#';
    }

    @Override
    public boolean wouldWait() {
        return lines.wouldWait();
    }
}
