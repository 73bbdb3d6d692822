package dev.subspan.service;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.score.Scores;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Holds one stream's answers, in the order that a consumer read them, to the guarantees. */
public record Audit(Feed feed, List<Assignment> answers) {

    public static Audit of(Feed feed, String stream, List<Assignment> all) {
        return new Audit(
                feed, all.stream().filter(each -> each.stream().equals(stream)).toList());
    }

    public Audit eachAnsweredOnce() {
        int[] rows = answers.stream().mapToInt(Assignment::row).sorted().toArray();
        assertThat(rows.length).as("answers").isEqualTo(feed.length());
        assertThat(IntStream.range(0, rows.length).filter(i -> rows[i] != i).findFirst())
                .as("the first row that is lost or doubled")
                .isEmpty();
        return this;
    }

    public Audit eachAnsweredOnceAndInOrder() {
        eachAnsweredOnce();
        Map<Integer, Assignment> last = new HashMap<>();
        for (Assignment answer : answers) {
            Assignment before = last.put(answer.partition(), answer);
            if (before != null && (before.offset() >= answer.offset() || before.row() >= answer.row())) {
                throw new AssertionError(answer + " comes after " + before);
            }
        }
        return this;
    }

    /** From its second bout on, most of each bout is assigned to one id: the regime's own, and always the same. */
    public Audit eachRegimeKeepsItsId() {
        Map<Integer, Integer> idOfRegime = new HashMap<>();
        new TreeMap<>(answers.stream().collect(groupingBy(answer -> answer.row() / Feed.BOUT))).forEach((bout, all) -> {
            if (bout >= feed.data().classes() && all.size() == Feed.BOUT) {
                Map<Integer, Long> counts =
                        all.stream().collect(groupingBy(each -> each.isAssigned() ? each.cluster() : -1, counting()));
                int id = Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
                int regime = feed.label(bout * Feed.BOUT);
                assertThat(id)
                        .as("regime %d in bout %d of %s: %s", regime, bout, all.get(0).stream(), counts)
                        .isNotNegative()
                        .isEqualTo(idOfRegime.computeIfAbsent(regime, first -> id));
            }
        });
        assertThat(idOfRegime.values()).hasSize(feed.data().classes()).doesNotHaveDuplicates();
        return this;
    }

    public double nmi() {
        return Scores.nmi(
                answers.stream().mapToInt(answer -> feed.label(answer.row())).toArray(),
                answers.stream().mapToInt(Assignment::cluster).toArray());
    }
}
