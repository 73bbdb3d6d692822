package dev.subspan.kafka;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetentionsTest {

    @ParameterizedTest
    @CsvSource({
        "retention.ms, 3600000, 3600000",
        "segment.ms, 3600000, 604800000",
        "retention.bytes, 1000000, 0",
        "cleanup.policy, compact, 0",
        "cleanup.policy, 'compact,delete', 0"
    })
    void tellsHowLongATopicIsSureToKeepARecord(String setting, String value, long millis) throws Exception {
        String topic = TestKafka.newPrefix();
        try (Admin admin = TestKafka.shared().admin()) {
            admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1).configs(Map.of(setting, value))))
                    .all()
                    .get();
            TestKafka.shared().consumer(topic).close();
            var retentions = new Retentions(admin);
            until(() -> retentions.millis(topic) != Long.MAX_VALUE);
            assertThat(retentions.millis(topic)).isEqualTo(millis);
        }
    }
}
