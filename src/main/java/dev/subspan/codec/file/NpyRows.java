package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.codec.text.Missing;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A NumPy {@code .npy} array. Its first axis counts the samples, and the others are flattened into channels. */
final class NpyRows implements Rows {

    static final String MAGIC = "\u0093NUMPY";

    private static final int LONGEST_HEADER = 1 << 16;
    private static final int LARGEST_HELD = Integer.MAX_VALUE - 16;

    private final InputStream in;
    private final Missing missing;
    private final char kind;
    private final int size;
    private final long count;
    private final int width;
    private final Columns columns;

    /** Whether a sample's values lie apart in the file, so that all of it is held. */
    private final boolean scattered;

    private final ByteBuffer data;
    private long row = -1;

    NpyRows(InputStream source, Settings settings) throws IOException {
        in = new BufferedInputStream(source, 1 << 16);
        missing = new Missing(settings.get(InputSettings.MISSING));
        String header = header();
        String type = entry(header, "descr", "['\"]([^'\"]*)['\"]|\\[");
        if (!type.matches("[<>|=](f[248]|[iu][1248]|b1)")) {
            throw new BadInput("the array's type is " + (type.isEmpty() ? "structured" : SafeText.quoted(type))
                    + ", not plain numbers; save it with astype(float)");
        }
        kind = type.charAt(1);
        size = type.charAt(2) - '0';
        boolean transpose = settings.get(FileSettings.TRANSPOSE);
        long[] shape = shape(entry(header, "shape", "\\(([\\dL, ]*)\\)"), transpose);
        int maxChannels = settings.get(InputSettings.MAX_CHANNELS);
        if (shape[1] > maxChannels) {
            throw Limits.tooWide(maxChannels);
        }
        count = shape[0];
        width = (int) shape[1];
        scattered = entry(header, "fortran_order", "(True|False)").equals("True") != transpose;
        if (scattered && (double) count * width * size > LARGEST_HELD) {
            throw new BadInput("an array that is stored by column may have 2 GiB; save it with ascontiguousarray");
        }
        columns = new Columns(null, width, List.of(), settings);
        data = ByteBuffer.wrap(scattered ? read((int) count * width * size) : new byte[width * size])
                .order(type.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public @Nullable Row next() throws IOException {
        if (++row >= count) {
            if (row == count && in.read() >= 0) {
                throw new BadInput("there are more bytes than the array's shape says; save one array a file");
            }
            return null;
        } else if (!scattered && in.readNBytes(data.array(), 0, data.capacity()) < data.capacity()) {
            throw new BadInput("the file ends too soon");
        }
        double[] values = new double[columns.channels.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = missing.filter(value(columns.channels[i]));
            if (Double.isInfinite(values[i])) {
                throw new BadInput("column " + (columns.channels[i] + 1) + " is infinite");
            }
        }
        return new Row(Sample.of(values), null, columns.label < 0 ? null : Double.toString(value(columns.label)));
    }

    @Override
    public String place() {
        return "row " + row;
    }

    private String header() throws IOException {
        byte version = read(MAGIC.length() + 2)[MAGIC.length()];
        if (version < 1 || version > 3) {
            throw new BadInput("version " + version + " of the .npy format is not known");
        }
        ByteBuffer field = ByteBuffer.wrap(read(version == 1 ? 2 : 4)).order(ByteOrder.LITTLE_ENDIAN);
        int length = version == 1 ? field.getChar() : field.getInt();
        if (length < 0 || length > LONGEST_HEADER) {
            throw new BadInput("the .npy header is longer than " + LONGEST_HEADER + " bytes");
        }
        return new String(read(length), ISO_8859_1);
    }

    private static String entry(String header, String key, String value) {
        Matcher match =
                Pattern.compile("['\"]" + key + "['\"] *: *(?:" + value + ")").matcher(header);
        if (!match.find()) {
            throw new BadInput("the .npy header has no valid '" + key + "'");
        }
        return match.group(1) == null ? "" : match.group(1);
    }

    /** Samples and channels. */
    private static long[] shape(String tuple, boolean transpose) {
        double[] sizes = Pattern.compile("\\d+")
                .matcher(tuple)
                .results()
                .mapToDouble(size -> Double.parseDouble(size.group()))
                .toArray();
        double rest = 1;
        for (int axis = 1; axis < sizes.length; axis++) {
            rest *= sizes[axis];
        }
        if (sizes.length == 0 || sizes[0] == 0 || !(rest > 0)) {
            throw new BadInput("the array of shape (" + SafeText.quoted(tuple) + ") holds no rows");
        } else if (transpose && sizes.length > 2) {
            throw new BadInput("--transpose needs an array of two axes, not " + sizes.length);
        }
        return transpose ? new long[] {(long) rest, (long) sizes[0]} : new long[] {(long) sizes[0], (long) rest};
    }

    private byte[] read(int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new BadInput("the file ends too soon");
        }
        return bytes;
    }

    private double value(int column) {
        return Numbers.packed(data, size * (int) (scattered ? column * count + row : column), size, kind);
    }
}
