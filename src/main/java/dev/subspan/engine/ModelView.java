package dev.subspan.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model as people see it.
 *
 * @param channels the channels' names; empty until they are settled
 * @param ignoredChannels fields that samples carry but the model does not use
 * @param samples how many readings the model has accepted
 * @param clusters the live clusters and the retired ones that can return, by id
 */
public record ModelView(
        long model,
        long samples,
        boolean frozen,
        List<String> channels,
        List<String> ignoredChannels,
        List<Cluster> clusters,
        Solve.@Nullable Summary lastSolve) {

    /**
     * One cluster.
     *
     * @param size how many readings it has been given
     * @param dimension the dimension of its subspace
     * @param mean its centre, in the channels' own units
     * @param leading the channels that set it apart, strongest first
     */
    public record Cluster(
            int id,
            @Nullable String name,
            boolean retired,
            long size,
            int dimension,
            double[] mean,
            List<LeadingChannel> leading) {}

    /**
     * How a channel differs in one cluster from the whole stream.
     *
     * @param offset the cluster's mean less the stream's, in the stream's standard deviations
     * @param spread the cluster's standard deviation over the stream's
     */
    public record LeadingChannel(String channel, double offset, double spread) {}
}
