package dev.subspan.service.pipeline.support;

import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Directory;
import dev.subspan.service.pipeline.input.StreamNames;

/** Whether there is room for a new stream. Idle streams do not count towards {@code streams.max}. */
public final class StreamRoom {

    /** An idle stream leaves its name, its home, the places of its checkpoints and its row of history: about this much. */
    private static final int IDLE_BYTES = 2560;

    private final Directory directory;
    private final boolean oneStream;
    private final int mostInUse;
    private final long mostKnown;

    public StreamRoom(Settings settings, Directory directory) {
        this.directory = directory;
        oneStream = settings.get(ServiceSettings.SCOPE) == ServiceSettings.Scope.TOPIC;
        mostInUse = settings.get(ServiceSettings.MAX_STREAMS);
        long fitting = Runtime.getRuntime().maxMemory() / 5 / IDLE_BYTES;
        mostKnown = settings.isSet(ServiceSettings.MAX_STREAMS) ? Math.max(mostInUse, fitting) : fitting;
    }

    /** With so many others about to be entered. */
    public boolean admits(String stream, int others) {
        return (oneStream && stream.equals(StreamNames.DEFAULT))
                || (directory.inUse() + others < mostInUse && directory.homes().size() + others < mostKnown);
    }

    public String whyNot() {
        String remedy = directory.homes().size() < mostKnown || mostKnown == mostInUse
                ? mostInUse + " streams already; raise streams.max"
                : mostKnown + " streams with the idle ones, which is all that the heap holds; raise it";
        return "there are " + remedy + ", delete some, or set model.scope=topic if keys do not name streams";
    }
}
