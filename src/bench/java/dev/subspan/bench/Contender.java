package dev.subspan.bench;

import dev.subspan.config.Settings;
import dev.subspan.service.Rig;
import dev.subspan.service.Service;
import java.util.concurrent.locks.LockSupport;

/** What answers a topic of samples in a benchmark: the service, or a {@link BareLoop}. */
interface Contender extends AutoCloseable {
    boolean isReady();

    long answered();

    /** One of the service's metrics. */
    long metric(String name);

    @Override
    void close();

    /** Waits for at least so many answers, and returns how many there are. */
    default long await(long count) {
        long answered = answered();
        for (; answered < count; answered = answered()) {
            LockSupport.parkNanos(10_000_000);
        }
        return answered;
    }

    static Contender service(Settings settings) {
        Service service = Service.start(settings);
        return new Contender() {
            @Override
            public boolean isReady() {
                return service.api().status().ready();
            }

            @Override
            public long answered() {
                var status = service.api().status();
                return status.samples() + status.deadLetters();
            }

            @Override
            public long metric(String name) {
                return (long) Rig.metric(service.scrape(), name);
            }

            @Override
            public void close() {
                long refused = service.api().status().deadLetters();
                service.close();
                if (refused > 0) {
                    throw new IllegalStateException("the service refused " + refused + " records");
                }
            }
        };
    }
}
