package dev.subspan.service.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Solve;
import dev.subspan.engine.Trend;
import dev.subspan.service.api.DeadLetter;
import dev.subspan.service.api.Status;
import dev.subspan.service.api.StreamDetail;
import dev.subspan.service.api.StreamSummary;
import dev.subspan.view.History;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The API's bodies, as the OpenAPI document describes them. */
final class Json {

    static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private Json() {}

    record Problem(String error) {}

    record Health(String status, List<String> problems) {}

    record Instance(@JsonUnwrapped Status status, boolean ready, boolean canEdit, List<DeadLetter> recentDeadLetters) {}

    record Done(String stream) {}

    record Frozen(String stream, boolean frozen) {}

    record Level(String stream, Detail detail) {}

    record Stream(
            String name,
            StreamSummary.State state,
            @Nullable String problem,
            int partition,
            long lag,
            long samples,
            long model,
            boolean frozen,
            boolean solving,
            boolean baseline,
            Detail detail,
            @Nullable Long departedSince,
            StreamHealth health,
            List<String> channels,
            List<String> ignoredChannels,
            List<Cluster> clusters,
            Solve.@Nullable Summary lastSolve,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            History history) {

        static Stream of(StreamDetail detail, boolean withHistory) {
            StreamSummary summary = detail.summary();
            ModelView model = detail.model();
            return new Stream(
                    summary.name(),
                    summary.state(),
                    summary.problem(),
                    summary.partition(),
                    summary.lag(),
                    model.samples(),
                    model.model(),
                    model.frozen(),
                    detail.solving(),
                    detail.baseline(),
                    detail.detail(),
                    detail.health().since(),
                    StreamHealth.of(detail.health()),
                    model.channels(),
                    model.ignoredChannels(),
                    model.clusters().stream().map(Cluster::of).toList(),
                    model.lastSolve(),
                    withHistory ? detail.history() : null);
        }
    }

    record StreamHealth(
            @Nullable Double departure,
            boolean departed,
            @Nullable Long departedSince,
            List<Deviation> channels,
            @Nullable Trend trend) {

        static StreamHealth of(HealthStatus status) {
            return new StreamHealth(
                    finite(rounded(status.departure())),
                    status.departed(),
                    status.since(),
                    status.channels(),
                    status.trend());
        }
    }

    record Cluster(
            int id,
            @Nullable String name,
            boolean retired,
            long size,
            int dimension,
            List<@Nullable Double> mean,
            List<ModelView.LeadingChannel> leading) {

        static Cluster of(ModelView.Cluster cluster) {
            return new Cluster(
                    cluster.id(),
                    cluster.name(),
                    cluster.retired(),
                    cluster.size(),
                    cluster.dimension(),
                    Arrays.stream(cluster.mean()).mapToObj(Json::finite).toList(),
                    cluster.leading());
        }
    }

    record Scored(
            String stream,
            @Nullable Integer cluster,
            Answer.Status status,
            @Nullable Double score,
            long model,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String name,

            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> blame,

            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Deviation> channels,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Double departure) {

        static Scored of(String stream, Answer answer) {
            return new Scored(
                    stream,
                    answer.cluster() < 0 ? null : answer.cluster(),
                    answer.status(),
                    finite(rounded(answer.score())),
                    answer.model(),
                    answer.name(),
                    answer.blame(),
                    answer.deviations(),
                    finite(rounded(answer.departure())));
        }
    }

    /** To millionths like the topic's, and upwards so that an outlier's score stays above 1. */
    private static double rounded(double score) {
        return Math.min(Math.ceil(score * 1e6) / 1e6, Double.MAX_VALUE);
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
