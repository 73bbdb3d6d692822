package dev.subspan.service.pipeline.support;

import dev.subspan.config.Settings;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.SampleTopics;
import dev.subspan.kafka.Topics;
import dev.subspan.service.edits.EditLog;
import dev.subspan.service.memory.HeapShares;
import dev.subspan.service.metrics.Metrics;
import dev.subspan.service.share.Exchange;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;

/** What the pipelines of one process share. Any thread may use each part. */
public record Wiring(
        Settings settings,
        HeapShares heap,
        Clients clients,
        Admin admin,
        LiveTopics live,
        SampleTopics sources,
        Exchange exchange,
        Metrics metrics,
        RecentDeadLetters deadLetters,
        EditLog edits,
        Function<String, StreamModel> newStreams) {

    public Topics topics() {
        return live.now();
    }
}
