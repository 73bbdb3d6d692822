package dev.subspan.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import org.junit.jupiter.api.Test;

class ClientsTest {

    @Test
    void findsSettingsThatNoClientDeclares() {
        var settings =
                Settings.of("kafka.securty.protocol=SSL", "kafka.linger.ms=1", "kafka.consumer.fetch.min.bytes=2");
        assertThat(Clients.undeclared(settings)).containsExactly("kafka.securty.protocol");
    }

    @Test
    void namesABootstrapWithoutAPort() {
        assertThatThrownBy(() -> new Clients(Settings.defaults(), "127.0.0.1").admin())
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("127.0.0.1", "bootstrap.servers");
    }

    @Test
    void namesASettingOfTheWrongType() {
        var clients = new Clients(Settings.of("kafka.producer.linger.ms=soon"), "127.0.0.1:" + TestKafka.freePort());
        assertThatThrownBy(() -> clients.plainProducer("test"))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("linger.ms", "soon");
    }
}
