package dev.subspan.codec.file;

import dev.subspan.codec.text.Cell;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Numbers;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Parquet's types as cells. A date or a time is ISO 8601, without an offset where it has no zone. */
final class ParquetValues {

    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    private ParquetValues() {}

    static Cell read(ColumnReader column, PrimitiveType type) {
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        boolean unsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
        return switch (type.getPrimitiveTypeName()) {
            case DOUBLE -> Cell.of(column.getDouble());
            // The float nearest to 0.1 is read as 0.1, as it is in a CSV export of the same table.
            case FLOAT -> Cell.of(Double.parseDouble(Float.toString(column.getFloat())));
            case BOOLEAN -> Cell.of(Boolean.toString(column.getBoolean()));
            case INT32 -> whole(unsigned ? Integer.toUnsignedLong(column.getInteger()) : column.getInteger(), meaning);
            case INT64 ->
                unsigned && column.getLong() < 0
                        ? Cell.of(Long.toUnsignedString(column.getLong()))
                        : whole(column.getLong(), meaning);
            case INT96 -> sparkTime(column.getBinary());
            case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes(column.getBinary(), type);
        };
    }

    private static Cell whole(long value, @Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof TimestampLogicalTypeAnnotation time) {
            String iso = Instant.EPOCH
                    .plus(value, ChronoUnit.valueOf(time.getUnit().name()))
                    .toString();
            return Cell.of(time.isAdjustedToUTC() ? iso : iso.replace("Z", ""));
        } else if (meaning instanceof TimeLogicalTypeAnnotation time) {
            return Cell.of(DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(
                    value, ChronoUnit.valueOf(time.getUnit().name()))));
        } else if (meaning instanceof DateLogicalTypeAnnotation) {
            return Cell.of(LocalDate.ofEpochDay(value).toString());
        } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return Cell.of(BigDecimal.valueOf(value, decimal.getScale()).doubleValue());
        }
        // A double would lose the last digits of an id or of a count of nanoseconds.
        return Math.abs((double) value) < 0x1p53 ? Cell.of((double) value) : Cell.of(Long.toString(value));
    }

    private static Cell sparkTime(Binary value) {
        ByteBuffer parts = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = parts.getLong();
        return Cell.of(Instant.ofEpochSecond((parts.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos)
                .toString());
    }

    private static Cell bytes(Binary value, PrimitiveType type) {
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return Cell.of(Numbers.decimal(value.getBytes(), decimal.getScale()));
        } else if (meaning instanceof Float16LogicalTypeAnnotation) {
            return Cell.of(Numbers.half(value.get2BytesLittleEndian()));
        }
        boolean text = type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY;
        String cell = text ? value.toStringUsingUTF8() : "0x" + HexFormat.of().formatHex(value.getBytes());
        return TypedTable.text(cell.substring(0, Math.min(cell.length(), Limits.NAME_LENGTH)));
    }
}
