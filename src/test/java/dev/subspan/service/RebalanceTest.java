package dev.subspan.service;

import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.kafka.TestKafka;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Instances come and go beside one that is answering. */
class RebalanceTest {

    private static final int PARTITIONS = 4;

    @Test
    void anInstanceThatStaysNeverGoesBackToItsLastCommit() throws Exception {
        try (Rig rig = new Rig("topics.partitions=" + PARTITIONS, "service.commit-interval=10ms");
                var producer = TestKafka.shared().producer()) {
            Service staying = rig.start("service.instance=staying");
            var done = new AtomicBoolean();
            var sending = CompletableFuture.supplyAsync(() -> {
                int sent = 0;
                for (; !done.get(); sent++) {
                    int partition = sent % PARTITIONS;
                    producer.send(rig.record(partition, "pump-" + partition, "[1, 2, " + sent % 7 + "]"));
                    producer.flush();
                }
                return sent;
            });
            try {
                for (int guest = 0; guest < 3; guest++) {
                    try (Service other = rig.start("service.instance=guest-" + guest)) {
                        until(() -> metric(other.scrape(), "subspan_transactions_total{outcome=\"committed\"}") > 0);
                    }
                }
            } finally {
                done.set(true);
            }

            assertThat(rig.answers(sending.join())).hasSize(sending.join());
            assertThat(metric(staying.scrape(), "subspan_transactions_total{outcome=\"aborted\"}"))
                    .isZero();
        }
    }
}
