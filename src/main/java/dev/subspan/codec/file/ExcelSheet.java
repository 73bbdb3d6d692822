package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Cell;
import dev.subspan.codec.text.Names;
import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.FileSettings;
import dev.subspan.config.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an Excel workbook. Each line has the number of its row, and cells hold values, not how they are shown. */
final class ExcelSheet extends TypedTable {

    private static final String KIND = "Excel workbook";
    private static final int ROWS_JUDGED = 200;

    private static final double DAY_MILLIS = 86_400_000;
    private static final double LAST_DAY = 2_958_465;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^]]*]|[_*].");

    private final ReadableWorkbook workbook;
    private final Iterator<Row> rows;
    private final Map<String, String> formatLetters = new HashMap<>();
    private final int width;
    private int line;
    private boolean startsWithHash;

    private ExcelSheet(ReadableWorkbook workbook, String wanted, Notes notes) throws IOException {
        super(KIND);
        this.workbook = workbook;
        Sheet sheet = choose(wanted, notes);
        // A row does not hold the empty cells at its end.
        try (Stream<Row> head = sheet.openStream()) {
            width = head.limit(ROWS_JUDGED).mapToInt(ExcelSheet::filled).max().orElse(0);
        }
        rows = sheet.openStream().iterator();
    }

    static TypedTable open(Path file, Settings settings, Notes notes) throws IOException {
        ReadableWorkbook workbook = null;
        try {
            checkParts(file, settings);
            workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
            return new ExcelSheet(workbook, settings.get(FileSettings.SHEET), notes);
        } catch (IOException | RuntimeException e) {
            if (workbook != null) {
                workbook.close();
            }
            throw damaged(KIND, e);
        }
    }

    @Override
    @Nullable
    List<Cell> nextRow() {
        if (!rows.hasNext()) {
            return null;
        }
        Row row = rows.next();
        line = row.getRowNum();
        int filled = filled(row);
        List<Cell> cells = IntStream.range(0, Math.max(width, filled))
                .mapToObj(i -> i < filled ? valueOf(row, i) : Cell.EMPTY)
                .toList();
        startsWithHash = filled > 0 && String.valueOf(cells.get(0).written()).startsWith("#");
        return cells;
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public boolean startsWithHash() {
        return startsWithHash;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    /** Sizes are counted, since an archive may state false ones. */
    private static void checkParts(Path file, Settings settings) throws IOException {
        long most = settings.get(FileSettings.MAX_UNPACKED_BYTES);
        // Sheets are streamed, and all other text is held.
        long held = Math.min(most, Runtime.getRuntime().maxMemory() / 8);
        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.getEntry("[Content_Types].xml") == null
                    || zip.stream().noneMatch(part -> part.getName().matches("xl/.*\\.xml"))
                    || zip.getEntry("xl/workbook.bin") != null) {
                throw new BadInput(
                        "this is a zip archive, but no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
            }
            byte[] buffer = new byte[1 << 16];
            for (ZipEntry part : zip.stream().toList()) {
                boolean kept = !part.getName().contains("worksheets/")
                        && part.getName().matches(".*\\.(xml|rels)");
                try (InputStream in = zip.getInputStream(part)) {
                    for (int read = 0; read >= 0; read = in.read(buffer)) {
                        most -= read;
                        held -= kept ? read : 0;
                        if (most < 0) {
                            throw Source.tooLarge(settings);
                        } else if (held < 0) {
                            throw new BadInput("the workbook's texts do not fit in memory; save the sheet as CSV");
                        }
                    }
                }
            }
        }
    }

    private Sheet choose(String wanted, Notes notes) throws IOException {
        List<Sheet> all = workbook.getSheets().toList();
        if (!wanted.isBlank()) {
            return all.stream()
                    .filter(sheet -> Names.fold(sheet.getName()).equals(Names.fold(wanted)))
                    .findFirst()
                    .or(() -> all.stream()
                            .filter(sheet -> wanted.equals(Integer.toString(sheet.getIndex() + 1)))
                            .findFirst())
                    .orElseThrow(() ->
                            new BadInput("there is no sheet " + SafeText.quoted(wanted) + ", only " + names(all)));
        }
        Sheet best = null;
        long most = -1;
        List<Sheet> others = new ArrayList<>();
        for (Sheet sheet : all) {
            long count = sheet.getVisibility() == SheetVisibility.VISIBLE ? rowsOfNumbers(sheet) : 0;
            if (count > 0 || (most <= 0 && sheet.getVisibility() == SheetVisibility.VISIBLE)) {
                others.add(sheet);
            }
            if (count > most) {
                best = sheet;
                most = count;
            }
        }
        if (best == null) {
            throw new BadInput("the workbook has no sheet");
        }
        others.remove(best);
        if (!others.isEmpty()) {
            notes.say("read the sheet " + SafeText.quoted(best.getName()) + ", and not " + names(others)
                    + "; --sheet picks another");
        }
        return best;
    }

    private static long rowsOfNumbers(Sheet sheet) throws IOException {
        try (Stream<Row> head = sheet.openStream()) {
            return head.limit(ROWS_JUDGED)
                    .filter(row -> row.stream().anyMatch(cell -> cell != null && Numbers.isWritten(cell.getText())))
                    .count();
        }
    }

    private static String names(List<Sheet> sheets) {
        return SafeText.list(
                sheets.stream().map(sheet -> SafeText.quoted(sheet.getName())).toList());
    }

    private static int filled(Row row) {
        int filled = row.getCellCount();
        while (filled > 0
                && (row.getCell(filled - 1) == null
                        || row.getCell(filled - 1).getText().isEmpty())) {
            filled--;
        }
        return filled;
    }

    private Cell valueOf(Row row, int column) {
        var cell = row.getCell(column);
        if (cell == null || cell.getType() == CellType.ERROR) {
            return Cell.EMPTY;
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return text(cell.getText());
        }
        String letters = lettersOf(cell.getDataFormatId(), cell.getDataFormatString());
        double days = number.doubleValue();
        boolean date = letters.contains("y") || letters.contains("d");
        if (!(date || letters.contains("h") || letters.contains("s")) || days < 0 || days > LAST_DAY) {
            return Cell.of(days);
        }
        long millis = Math.round(days * DAY_MILLIS);
        LocalDate zero = workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
        LocalDateTime time = zero.atStartOfDay().plus(Duration.ofMillis(millis));
        if (days < 1 && !date) {
            return Cell.of(DateTimeFormatter.ISO_LOCAL_TIME.format(time));
        }
        boolean dayOnly = millis % DAY_MILLIS == 0 && !letters.contains("h");
        return Cell.of(
                (dayOnly ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.ISO_LOCAL_DATE_TIME).format(time));
    }

    /** A date is a number whose format has the letters of one. */
    private String lettersOf(@Nullable Integer id, @Nullable String format) {
        if (id != null && ((id >= 14 && id <= 17) || (id >= 27 && id <= 31))) {
            return "ymd";
        } else if (id != null && ((id >= 18 && id <= 22) || (id >= 45 && id <= 47))) {
            return "hms";
        }
        return format == null
                ? ""
                : formatLetters.computeIfAbsent(
                        format,
                        key -> LITERALS.matcher(key)
                                .replaceAll("")
                                .toLowerCase(Locale.ROOT)
                                .replace("standard", ""));
    }
}
