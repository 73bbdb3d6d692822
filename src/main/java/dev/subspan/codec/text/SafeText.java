package dev.subspan.codec.text;

import java.util.List;

/** Keeps users' text from acting as anything else in a log, a header, a terminal or a spreadsheet. */
public final class SafeText {

    private static final int QUOTED_LENGTH = 60;
    private static final int MOST_LISTED = 12;

    private SafeText() {}

    /** One line: line ends, terminal escapes and marks that turn the direction of writing are spelled out. */
    public static String line(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\n') {
                safe.append("\\n");
            } else if (Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069)) {
                safe.append(String.format("\\u%04x", (int) c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    /** A short, one-line excerpt in quotes, for a message. */
    public static String quoted(String text) {
        return "'" + line(text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text) + "'";
    }

    /** The first few of some items, with commas between. */
    public static String list(List<String> items) {
        int shown = Math.min(items.size(), MOST_LISTED);
        return String.join(", ", items.subList(0, shown))
                + (shown < items.size() ? " and " + (items.size() - shown) + " more" : "");
    }

    /** A CSV cell that no spreadsheet takes for a formula. */
    public static String csvCell(String text) {
        String start = text.stripLeading();
        boolean formula = !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0;
        String cell = formula ? "'" + line(text) : line(text);
        boolean quote = cell.indexOf(',') >= 0 || cell.indexOf('"') >= 0 || cell.indexOf(';') >= 0;
        // A spreadsheet that splits at semicolons starts a new cell after each, whatever the quotes.
        return quote ? '"' + cell.replace("\"", "\"\"").replaceAll(";(?=[\\s\"]*[=+@-])", ";'") + '"' : cell;
    }
}
