package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files are the first 40 rows of the clean export, as pyarrow and openpyxl write them. */
class BinaryTablesTest {

    private static final Path TABLES = Path.of("src/test/resources/dev/subspan/codec/file/tables");
    private static final Read CLEAN = Read.file(Read.export("clean.csv"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "snappy.parquet, speed, vibration",
        "zstd.parquet, speed, vibration",
        "spark.parquet, speed, vibration",
        "nested.parquet, motor.speed, rest.3",
        "long.parquet, speed, vibration",
        "report.xlsx, speed, vibration",
        "long.xlsx, speed, vibration"
    })
    void eachGivesTheCleanSamplesAlsoFromAPipe(String name, String first, String last) throws IOException {
        for (Read read :
                List.of(Read.file(TABLES.resolve(name)), Read.piped(Files.readAllBytes(TABLES.resolve(name))))) {
            assertThat(read.values()).isDeepEqualTo(Arrays.copyOf(CLEAN.values(), 40));
            assertThat(read.channels()).startsWith(first).endsWith(last);
            assertThat(read.sample(39).timestamp()).isEqualTo(CLEAN.sample(39).timestamp());
        }
    }

    @Test
    void aShorterListHasMissingItems() {
        assertThat(Read.file(TABLES.resolve("ragged.parquet")).values()[2]).contains(Double.NaN);
    }

    @Test
    void theOtherSheetsAreNamedAndCanBePicked() {
        Path file = TABLES.resolve("report.xlsx");
        assertThat(Read.file(file).said()).contains("read the sheet 'Data', and not 'Notes'; --sheet");
        assertThat(Read.file(file, "file.sheet=1").values()).isDeepEqualTo(new double[][] {{4711}});
        assertThatThrownBy(() -> Read.file(file, "file.sheet=Dta")).hasMessageContaining("only 'Notes', 'Data'");
    }

    @Test
    void aBadCellIsNamedByItsRow() throws IOException {
        Path file = folder.resolve("bad.xlsx");
        try (var out = Files.newOutputStream(file);
                var book = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("one");
            for (int row = 3; row < 30; row++) {
                sheet.value(row, 0, Math.sin(row));
                sheet.value(row, 1, Math.cos(row));
            }
            sheet.value(20, 1, "off");
        }
        assertThatThrownBy(() -> Read.file(file)).hasMessageContaining("line 21, column 2: 'off' is not a number");
    }

    @ParameterizedTest
    @CsvSource({
        "brotli.parquet, file.sheet=, write it with snappy",
        "snappy.parquet, file.max-unpacked-bytes=1024, file.max-unpacked-bytes",
        "report.xlsx, file.max-unpacked-bytes=20000, file.max-unpacked-bytes"
    })
    void whatCannotBeReadIsRefusedWithItsCause(String name, String setting, String reason) {
        assertThatThrownBy(() -> Read.file(TABLES.resolve(name), setting))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy.parquet", "nested.parquet", "long.parquet", "report.xlsx"})
    void aDamagedFileGivesRowsOrOneLine(String name) throws IOException {
        byte[] good = Files.readAllBytes(TABLES.resolve(name));
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 150; trial++) {
            byte[] bytes = trial % 10 == 0 ? Arrays.copyOf(good, 8 + random.nextInt(good.length - 8)) : good.clone();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                Read.file(Files.write(folder.resolve("damaged"), bytes));
            } catch (UsageException e) {
                assertThat(e.getMessage()).doesNotContain("\n");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(15);
    }
}
