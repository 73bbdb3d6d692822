package dev.subspan.kafka;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a pipeline out of its group while members of another format are in it. Those would stop the streams whose
 * checkpoints it wrote, and make dead letters of their samples. One thread may use it.
 */
public final class GroupGate {

    /** Ends a member's client id; those of format 1 have none. Raise it with any stored format. */
    static final String MARK = ".format-2";

    private static final Logger LOG = LoggerFactory.getLogger(GroupGate.class);
    private static final int TIMEOUT_MILLIS = 5000;

    private final Admin admin;
    private final String group;
    private final String member;
    private @Nullable KafkaFuture<ConsumerGroupDescription> asked;
    private boolean standingBy;

    public GroupGate(Admin admin, String group, String member) {
        this.admin = admin;
        this.group = group;
        this.member = member;
    }

    /** Whether it has seen such members, which go on answering meanwhile. */
    public boolean isStandingBy() {
        return standingBy;
    }

    /** Does not block: ask again until it is true. */
    public boolean isOpen() {
        if (asked == null) {
            var options = new DescribeConsumerGroupsOptions().timeoutMs(TIMEOUT_MILLIS);
            asked = Objects.requireNonNull(admin.describeConsumerGroups(List.of(group), options)
                    .describedGroups()
                    .get(group));
        }
        KafkaFuture<ConsumerGroupDescription> answer = asked;
        if (!answer.isDone()) {
            return false;
        }
        asked = null;
        List<String> others = others(answer);
        if (!others.isEmpty() && !standingBy) {
            LOG.warn(
                    "pipeline {} stands by and writes nothing, since {} of the group {} run a release with another stored"
                            + " format; it takes over when the last of them has stopped",
                    member,
                    others,
                    group);
        }
        standingBy = !others.isEmpty();
        return !standingBy;
    }

    private List<String> others(KafkaFuture<ConsumerGroupDescription> answer) {
        try {
            // A member of this name is the process that this one replaces.
            return Transaction.done(answer).members().stream()
                    .filter(each -> !each.clientId().endsWith(MARK)
                            && !each.groupInstanceId().equals(Optional.of(member)))
                    .map(each -> each.groupInstanceId().orElse(each.clientId()))
                    .toList();
        } catch (KafkaException e) {
            if (Causes.find(e, GroupIdNotFoundException.class) == null
                    && Causes.find(e, UnsupportedVersionException.class) == null) {
                throw e;
            }
            return List.of();
        }
    }
}
