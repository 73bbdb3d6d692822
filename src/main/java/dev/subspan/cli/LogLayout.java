package dev.subspan.cli;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.LogSettings;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** One event as a line of text or of JSON. A message cannot start a line of its own in either. */
final class LogLayout extends LayoutBase<ILoggingEvent> {

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final LogSettings.Format format;

    LogLayout(LogSettings.Format format) {
        this.format = format;
    }

    @Override
    public String doLayout(ILoggingEvent event) {
        String message = String.valueOf(event.getFormattedMessage());
        String trace = ThrowableProxyUtil.asString(event.getThrowableProxy());
        if (format == LogSettings.Format.JSON) {
            String level = event.getLevel().toString();
            return json(event.getTimeStamp(), level, event.getLoggerName(), event.getThreadName(), message, trace);
        }
        String time = TIME.format(Instant.ofEpochMilli(event.getTimeStamp()));
        StringBuilder text =
                new StringBuilder(String.format("%s %-5s %s\n", time, event.getLevel(), SafeText.line(message)));
        trace.lines()
                .forEach(line ->
                        text.append("    ").append(SafeText.line(line.strip())).append('\n'));
        return text.toString();
    }

    static String json(long millis, String level, String logger, String thread, String message, String trace) {
        return "{\"time\":\"" + TIME.format(Instant.ofEpochMilli(millis)) + "\""
                + field("level", level)
                + field("logger", logger)
                + field("thread", thread)
                + field("message", message)
                + (trace.isEmpty() ? "" : field("exception", trace))
                + "}\n";
    }

    private static String field(String name, String value) {
        return ",\"" + name + "\":\""
                + new String(JsonStringEncoder.getInstance().quoteAsString(value)) + "\"";
    }
}
