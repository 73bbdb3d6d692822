package dev.subspan.service.history;

import dev.subspan.engine.Sample;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Makes one stream's samples of records of the samples topic. */
public interface SampleDecoder {

    @FunctionalInterface
    interface Factory {
        SampleDecoder of(String stream, Consumer<Sample> out);
    }

    void take(List<ConsumerRecord<byte[], byte[]>> records);

    /** Hands over what it held back for later records. */
    void finish();
}
