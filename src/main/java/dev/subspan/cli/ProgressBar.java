package dev.subspan.cli;

import dev.subspan.codec.text.SafeText;
import dev.subspan.solver.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;

/** A bar on standard error, drawn only where that is a terminal. Any thread may step it. */
final class ProgressBar implements Progress, AutoCloseable {

    private static final int WIDTH = 24;
    private static final int STAGE_WIDTH = 44;
    private static final long PAUSE_NANOS = 100_000_000;
    private static final String ERASE_LINE = "\r\033[K";
    private static volatile boolean drawn;

    private final boolean visible;
    private long lastDrawn = System.nanoTime() - PAUSE_NANOS;

    ProgressBar() {
        this(isTerminal(2) && !"dumb".equals(System.getenv("TERM")));
    }

    ProgressBar(boolean visible) {
        this.visible = visible;
    }

    /** For a command that prints results as it goes, which a bar on the same terminal would garble. */
    static ProgressBar besideResults() {
        return isTerminal(1) ? new ProgressBar(false) : new ProgressBar();
    }

    /** Whether standard output (1) or error (2) is a terminal. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isTerminal(int descriptor) {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException e) {
            return System.console() != null;
        }
    }

    /** A share that is NaN, as for a pipe of unknown length, shows the stage alone. */
    @Override
    public synchronized void step(String stage, double done) {
        if (!visible || !isDue()) {
            return;
        }
        lastDrawn = System.nanoTime();
        double share = Math.max(0, Math.min(1, done));
        int full = (int) (share * WIDTH);
        String bar = Double.isNaN(done)
                ? ""
                : String.format(
                        Locale.ROOT, "[%s%s] %3.0f%% ", "#".repeat(full), "-".repeat(WIDTH - full), 100 * share);
        String label = SafeText.line(stage);
        draw(bar + label.substring(0, Math.min(label.length(), STAGE_WIDTH)));
    }

    /** For steps so frequent that their text should be made only when it is drawn. */
    void step(Supplier<String> stage, double done) {
        if (visible && isDue()) {
            step(stage.get(), done);
        }
    }

    private synchronized boolean isDue() {
        return System.nanoTime() - lastDrawn >= PAUSE_NANOS;
    }

    @Override
    public void close() {
        erase();
    }

    /** Clears the line for a message; the next step draws the bar again. */
    static void erase() {
        if (drawn) {
            draw("");
        }
    }

    private static void draw(String line) {
        drawn = !line.isEmpty();
        System.err.print(ERASE_LINE + line);
        System.err.flush();
    }
}
