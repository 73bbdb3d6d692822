package dev.subspan.service.pipeline;

import dev.subspan.service.api.Status;
import java.util.List;
import java.util.Map;

/**
 * How a pipeline was doing a moment ago, for other threads.
 *
 * @param problems why it is not ready
 * @param answered for each partition that it owns, the committed offset, or -1 while that is being found
 * @param clientMetrics some of its Kafka clients' own metrics, by name
 * @param standingBy whether it waits for members of another release to leave the group
 */
public record PipelineStatus(
        List<String> problems,
        Map<Integer, Long> answered,
        Census census,
        Map<String, Double> clientMetrics,
        boolean standingBy,
        List<Status.Conflict> conflicts) {

    PipelineStatus(
            List<String> problems,
            Map<Integer, Long> answered,
            Census census,
            Map<String, Double> clientMetrics,
            boolean standingBy) {
        this(problems, answered, census, clientMetrics, standingBy, List.of());
    }

    /** Its streams, the live clusters of them all, the solves that are due or running, and their heap. */
    public record Census(int active, int idle, int stopped, long clusters, int solves, long heapBytes) {
        static final Census NONE = new Census(0, 0, 0, 0, 0, 0);
    }

    static PipelineStatus of(String problem) {
        return new PipelineStatus(List.of(problem), Map.of(), Census.NONE, Map.of(), false, List.of());
    }
}
