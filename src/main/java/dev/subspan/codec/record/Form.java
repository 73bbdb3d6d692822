package dev.subspan.codec.record;

import java.io.IOException;

/** One form of record. It feeds a {@link RowBuilder}, and throws {@code BadInput} at what it cannot read. */
interface Form {

    void read(byte[] bytes, int from, int to) throws IOException;

    /** In words, for the user. */
    default String name() {
        return "records";
    }

    /** Where the line that starts at {@code from} ends, in a form with a sample a line. */
    static int lineEnd(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && bytes[at] != '\n' && bytes[at] != '\r') {
            at++;
        }
        return at;
    }
}
