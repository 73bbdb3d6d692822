package dev.subspan.codec.record;

import dev.subspan.codec.text.BadInput;
import dev.subspan.config.InputSettings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One sample of IEEE 754 floats, end to end. */
final class PackedForm implements Form {

    private final RowBuilder rows;
    private final int size;
    private final ByteOrder order;

    PackedForm(RowBuilder rows, int size, InputSettings.Endian order) {
        this.rows = rows;
        this.size = size;
        this.order = order == InputSettings.Endian.BIG ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    @Override
    public String name() {
        return "packed floats";
    }

    @Override
    public void read(byte[] bytes, int from, int to) {
        if ((to - from) % size != 0) {
            throw new BadInput((to - from) + " bytes are not a whole number of " + 8 * size + "-bit floats");
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes, from, to - from).order(order);
        rows.begin();
        rows.openChannels(true);
        while (buffer.hasRemaining()) {
            rows.next(size == Float.BYTES ? buffer.getFloat() : buffer.getDouble());
        }
        rows.end();
    }
}
