package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.config.Settings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** NumPy saved each of the files from [[1, 200, 0], [4, 5, 1]]. */
class NpyTest {

    @ParameterizedTest
    @ValueSource(strings = {"f8", "big_f4", "f2", "u1", "fortran_i8", "cube", "version2"})
    void everyTypeAndOrderGivesTheSameRows(String name) throws IOException {
        assertThat(show(file(name))).isEqualTo("[1.0, 200.0, 0.0] | [4.0, 5.0, 1.0]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"f8", "fortran_i8"})
    void optionsApply(String name) throws IOException {
        assertThat(show(file(name), "file.transpose=true")).isEqualTo("[1.0, 4.0] | [200.0, 5.0] | [0.0, 1.0]");
        assertThat(show(file(name), "input.label-field=3", "input.missing=200"))
                .isEqualTo("label=0.0 [1.0, NaN] | label=1.0 [4.0, 5.0]");
    }

    @Test
    void badArraysAreNamed() throws IOException {
        byte[] good = file("f8");
        String huge = new String(good, ISO_8859_1).replace("(2, 3), }         ", "(2, 9999999999), }");
        assertThatThrownBy(() -> show(file("text"))).hasMessageContaining("'<U1', not plain numbers");
        assertThatThrownBy(() -> show(Arrays.copyOf(good, good.length - 1)))
                .hasMessage("f row 1: the file ends too soon");
        assertThatThrownBy(() -> show(Arrays.copyOf(good, good.length + 1))).hasMessageContaining("more bytes");
        assertThatThrownBy(() -> show(huge.getBytes(ISO_8859_1))).hasMessageContaining("input.max-channels");
    }

    static byte[] file(String name) throws IOException {
        try (var in = NpyTest.class.getResourceAsStream(name + ".npy")) {
            return in.readAllBytes();
        }
    }

    private static String show(byte[] file, String... settings) {
        return RowReaderTest.show(RowReader.of("f", new ByteArrayInputStream(file), Settings.of(settings), note -> {}));
    }
}
