package dev.subspan.config;

import java.nio.charset.Charset;

/** How a file was saved. Each is found from the file unless it is set. */
public final class FileSettings {

    /** What stands between cells. */
    public enum Separator {
        AUTO(','),
        COMMA(','),
        SEMICOLON(';'),
        TAB('\t'),
        PIPE('|'),
        SPACE(' ');

        private final char character;

        Separator(char character) {
            this.character = character;
        }

        public char character() {
            return character;
        }
    }

    /** The mark before a number's fraction. */
    public enum Decimal {
        AUTO,
        POINT,
        COMMA
    }

    /** Whether a table has a row of names. */
    public enum Header {
        AUTO,
        YES,
        NO
    }

    /** Which comes first in a date such as 01/02/2026. */
    public enum DateOrder {
        AUTO,
        DMY,
        MDY
    }

    /** The order in which a file's rows are taken. */
    public enum Order {
        AUTO,
        TIME,
        FILE
    }

    public static final Setting<Order> ORDER = Setting.choice(
            "file.order",
            Order.AUTO,
            "Whether rows are sorted by `time` or taken as in the `file`. `auto` sorts a file whose first rows are out of order.");

    public static final Setting<Separator> SEPARATOR = Setting.of(
            "file.separator",
            "one of auto, comma, semicolon, tab, pipe, space",
            Separator.AUTO,
            "What stands between cells (`--separator`), also in CSV records.",
            FileSettings::separator);
    public static final Setting<Decimal> DECIMAL = Setting.choice(
            "file.decimal", Decimal.AUTO, "The mark before a number's fraction (`--decimal`), also in CSV records.");
    public static final Setting<Header> HEADER =
            Setting.choice("file.header", Header.AUTO, "Whether the first row names the columns (`--header`).");
    public static final Setting<Integer> SKIP_LINES =
            Setting.integer("file.skip-lines", 0, 0, 1_000_000, "Lines to pass over at the top (`--skip-lines`).");
    public static final Setting<String> ENCODING = Setting.of(
            "file.encoding",
            "auto, or the name of a character set",
            "auto",
            "The text encoding (`--encoding`).",
            text -> text.equalsIgnoreCase("auto")
                    ? "auto"
                    : Charset.forName(text).name());
    public static final Setting<Boolean> TRANSPOSE = Setting.flag(
            "file.transpose",
            false,
            "Each column is a sample and each row a channel, as in gene tables (`--transpose`).");

    public static final Setting<DateOrder> DATE_ORDER = Setting.choice(
            "file.date-order",
            DateOrder.AUTO,
            "Whether day or month comes first in dates such as 01/02/2026. `input.time-format` overrules it.");
    public static final Setting<Double> MIN_LIKELIHOOD = Setting.decimal(
            "file.min-likelihood", 0.6, 0, 1, "A tracked point whose `likelihood` column is below this is hidden.");

    public static final Setting<String> SHEET = Setting.text(
            "file.sheet",
            "",
            "The sheet of an Excel workbook, by name or by number from 1 (`--sheet`). Empty picks one with numbers.");
    public static final Setting<Long> MAX_UNPACKED_BYTES = Setting.longInteger(
            "file.max-unpacked-bytes",
            4L << 30,
            1024,
            Long.MAX_VALUE,
            "The most that an Excel or Parquet file may unpack to.");

    private FileSettings() {}

    private static Separator separator(String text) {
        return switch (text) {
            case "," -> Separator.COMMA;
            case ";" -> Separator.SEMICOLON;
            case "\t", "\\t" -> Separator.TAB;
            case "|" -> Separator.PIPE;
            case " " -> Separator.SPACE;
            default -> Values.choice(text, Separator.values());
        };
    }
}
