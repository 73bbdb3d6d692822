package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.engine.TrackPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sums answers into spans of equally many steps, where a step is a sample or a tracker's whole frame. When full it
 * joins them in pairs, or at the longest drops the oldest.
 */
final class Timeline {

    private static final double HIGHEST_SCORE = 1e9;

    private final int capacity;
    private final int longest;
    private List<Tally> tallies = new ArrayList<>();
    private int length = 1;
    private int stepsLeft;
    private long frame;

    /** The capacity must be even. */
    Timeline(int capacity, int longest) {
        this.capacity = capacity;
        this.longest = longest;
    }

    static float drawable(double score) {
        return Double.isNaN(score) ? 0 : (float) Math.min(score, HIGHEST_SCORE);
    }

    void add(long position, Reading reading, Answer answer) {
        if (startsStep(reading) && stepsLeft-- == 0) {
            if (tallies.size() == capacity) {
                makeRoom();
            }
            tallies.add(new Tally(position, reading.timestamp()));
            stepsLeft = length - 1;
        }
        tallies.get(tallies.size() - 1).add(answer);
    }

    private boolean startsStep(Reading reading) {
        if (!(reading instanceof TrackPoint point)) {
            return true;
        }
        boolean starts = tallies.isEmpty() || point.moment() != frame;
        frame = point.moment();
        return starts;
    }

    List<History.Span> spans() {
        return tallies.stream().map(Tally::span).toList();
    }

    private void makeRoom() {
        if (length >= longest) {
            tallies.remove(0);
            return;
        }
        List<Tally> joined = new ArrayList<>(capacity);
        for (int i = 0; i < capacity; i += 2) {
            tallies.get(i).absorb(tallies.get(i + 1));
            joined.add(tallies.get(i));
        }
        tallies = joined;
        length *= 2;
    }

    private static final class Tally {
        private static final int[] NONE = {};

        private final long position;
        private final @Nullable Long time;
        /** Pairs of a cluster and its count. A span seldom holds more than a few, so a scan beats a map. */
        private int[] shares = NONE;

        private int count;
        private int warming;
        private int outliers;
        private double scoreSum;
        private float maxScore;
        private List<String> blame = List.of();

        Tally(long position, @Nullable Long time) {
            this.position = position;
            this.time = time;
        }

        void add(Answer answer) {
            count++;
            if (answer.status() == Answer.Status.WARMING) {
                warming++;
                return;
            }
            if (answer.status() == Answer.Status.OUTLIER) {
                outliers++;
            } else {
                addShare(answer.cluster(), 1);
            }
            float score = drawable(answer.score());
            scoreSum += score;
            raise(score, answer.blame());
        }

        void absorb(Tally next) {
            count += next.count;
            warming += next.warming;
            outliers += next.outliers;
            scoreSum += next.scoreSum;
            raise(next.maxScore, next.blame);
            for (int i = 0; i < next.shares.length; i += 2) {
                addShare(next.shares[i], next.shares[i + 1]);
            }
        }

        History.Span span() {
            List<History.Share> byCluster = new ArrayList<>();
            for (int i = 0; i < shares.length; i += 2) {
                byCluster.add(new History.Share(shares[i], shares[i + 1]));
            }
            float mean = (float) (scoreSum / Math.max(1, count - warming));
            return new History.Span(
                    position, time, count, warming, outliers, List.copyOf(byCluster), mean, maxScore, blame);
        }

        private void raise(float score, List<String> channels) {
            if (score > maxScore) {
                maxScore = score;
                blame = channels;
            }
        }

        private void addShare(int cluster, int more) {
            int at = 0;
            while (at < shares.length && shares[at] != cluster) {
                at += 2;
            }
            if (at == shares.length) {
                shares = Arrays.copyOf(shares, at + 2);
                shares[at] = cluster;
            }
            shares[at + 1] += more;
        }
    }
}
