package dev.subspan.service.api;

import java.util.List;

/**
 * How one instance is doing.
 *
 * @param live false once a pipeline has stopped for good
 * @param problems why it is not ready, in words; empty when it is
 * @param lag records in its partitions that are not yet answered
 * @param partitions the partitions of the samples topic that it owns
 * @param samples how many it has answered since it started
 * @param deadLetters how many records it has refused since it started
 * @param conflicts they do not make it unready, since its other streams go on and it must take the request that mends one
 */
public record Status(
        String instance,
        boolean live,
        List<String> problems,
        long lag,
        List<Integer> partitions,
        long samples,
        long deadLetters,
        List<Conflict> conflicts) {

    /** A stored stream that is stopped because the settings contradict it. */
    public record Conflict(String stream, String problem) {}

    public boolean ready() {
        return live && problems.isEmpty();
    }
}
