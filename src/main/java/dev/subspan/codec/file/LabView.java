package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.subspan.codec.text.BadInput;
import java.io.IOException;
import java.util.regex.Pattern;

/** LabVIEW's measurement files are tables with blocks of settings above and among their rows. */
final class LabView {

    private static final String FIRST_LINE = "LabVIEW Measurement";
    private static final int LONGEST_BLOCK = 10_000;

    /** What may start the block of a segment. */
    private static final Pattern BLOCK = Pattern.compile(
            "(LabVIEW Measurement|Channels|Test_Name|Test_Series|Test_Numbers?|Notes|UUT_\\w+|UUT_./N|\\*\\*\\*Start_Special\\*\\*\\*)([\t,;].*)?");

    private LabView() {}

    static boolean recognises(byte[] start) {
        return new String(start, ISO_8859_1).stripLeading().startsWith(FIRST_LINE);
    }

    /** It follows the first line's words. */
    static char separator(byte[] start) {
        String text = new String(start, ISO_8859_1).stripLeading();
        char next = text.length() > FIRST_LINE.length() ? text.charAt(FIRST_LINE.length()) : '\t';
        return next == ',' || next == ';' ? next : '\t';
    }

    /** If the current line starts a block, moves to the block's last line and returns true. */
    static boolean skipBlock(Lines lines) throws IOException {
        if ((lines.bytes[lines.from] < 'A' && lines.bytes[lines.from] != '*')
                || !BLOCK.matcher(lines.text()).matches()) {
            return false;
        }
        String end = lines.text().startsWith("***") ? "***End_Special***" : "***End_of_Header***";
        for (int count = 0; count < LONGEST_BLOCK && lines.next(); count++) {
            if (lines.text().startsWith(end)) {
                return true;
            }
        }
        throw new BadInput("a block of LabVIEW's settings has no " + end);
    }
}
