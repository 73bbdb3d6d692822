package dev.subspan.codec.record;

import java.io.IOException;

/** One form of record. It feeds a {@link RowBuilder}, and throws {@code BadInput} at what it cannot read. */
interface Form {

    void read(byte[] bytes, int from, int to) throws IOException;
}
