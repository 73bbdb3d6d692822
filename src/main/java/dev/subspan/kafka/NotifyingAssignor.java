package dev.subspan.kafka;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.Configurable;

/** Kafka's cooperative assignor, which also tells its consumer's owner of each request to join the group. No listener does. */
public final class NotifyingAssignor extends CooperativeStickyAssignor implements Configurable {

    /** The consumer's setting that holds the {@link Runnable}. */
    static final String BEFORE_JOINING = "subspan.before.joining";

    private Runnable beforeJoining = () -> {};

    @Override
    public void configure(Map<String, ?> settings) {
        if (settings.get(BEFORE_JOINING) instanceof Runnable given) {
            beforeJoining = given;
        }
    }

    @Override
    public ByteBuffer subscriptionUserData(Set<String> topics) {
        beforeJoining.run();
        return super.subscriptionUserData(topics);
    }
}
