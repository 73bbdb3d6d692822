package dev.subspan.service;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import org.slf4j.LoggerFactory;

/** Collects what the service logs in this process. */
final class Logs extends AppenderBase<ILoggingEvent> implements AutoCloseable {

    private final Logger logger = (Logger) LoggerFactory.getLogger("dev.subspan");
    private final StringBuffer text = new StringBuffer();

    Logs() {
        start();
        logger.addAppender(this);
    }

    String text() {
        return text.toString();
    }

    @Override
    protected void append(ILoggingEvent event) {
        text.append(event.getFormattedMessage()).append('\n');
    }

    @Override
    public void close() {
        logger.detachAppender(this);
    }
}
