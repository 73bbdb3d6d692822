package dev.subspan.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import dev.subspan.config.LogSettings;
import dev.subspan.config.Settings;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Sends logs to standard error. It is done in code so that the library's jar configures nobody's logger. */
final class Logging {

    private Logging() {}

    /** Logback's own default, and the configuration in Tahu's jar, would write libraries' logs to standard output. */
    static void silenceUntilStarted() {
        System.setProperty("logback.configurationFile", "dev/subspan/cli/no-logs.xml");
    }

    static void start(Settings settings) {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        context.reset();
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setContext(context);
        encoder.setCharset(StandardCharsets.UTF_8);
        encoder.setLayout(new LogLayout(settings.get(LogSettings.FORMAT)));
        encoder.start();
        ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
        appender.setContext(context);
        appender.setTarget("System.err");
        appender.setEncoder(encoder);
        appender.start();

        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);

        Level own = Level.toLevel(settings.get(LogSettings.LEVEL).name());
        root.setLevel(own.isGreaterOrEqual(Level.WARN) ? own : Level.WARN);
        context.getLogger("dev.subspan").setLevel(own);
        // It warns, with a stack trace, of each connection that arrives while the server closes.
        context.getLogger("io.netty.bootstrap.ServerBootstrap").setLevel(Level.ERROR);
        Level kafka = Level.toLevel(settings.get(LogSettings.KAFKA_LEVEL).name());
        for (String name : List.of("org.apache.kafka", "kafka", "state.change.logger", "dev.subspan.kafka.KraftNode")) {
            context.getLogger(name).setLevel(kafka);
        }
        // Last, as a reset lets all levels pass, and other threads may be logging.
        root.addAppender(appender);
    }
}
