package dev.subspan.service.history;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.Directory;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.SampleTopics;
import dev.subspan.kafka.Topics;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.edits.EditLog;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;

/**
 * All that history is read from. No pipeline and no model is among them.
 *
 * @param longestBatch a digest names the batch that holds its last sample, which has fewer records than this
 */
public record Sources(
        Settings settings,
        Clients clients,
        LiveTopics live,
        SampleTopics samples,
        Directory directory,
        BooleanSupplier isDirectoryRead,
        EditLog edits,
        SampleDecoder.Factory decoders,
        int longestBatch) {

    Topics topics() {
        return live.now();
    }

    /** The partition that a stream's samples come to. Throws if there is no such stream. */
    TopicPartition home(String stream) {
        Integer home = directory.home(stream);
        if (home == null) {
            throw new ApiException(ApiException.Kind.NOT_FOUND, "there is no stream " + SafeText.quoted(stream));
        }
        return Objects.requireNonNullElse(
                samples.partition(home), new TopicPartition(topics().samples().name(), home));
    }
}
