package dev.subspan.service;

import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Regimes;
import dev.subspan.engine.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A labelled stream as the records that a producer would send. A sample's id is its row. */
public record Feed(Labelled data) {

    static final int BOUT = 500;

    /** Twelve channels that pass through four clearly different regimes in turn. */
    public static Feed of(long seed, int length) {
        return new Feed(regimes(seed).inTurn(length, BOUT));
    }

    static Regimes regimes(long seed) {
        return new Regimes(seed, 12, 2, 3, 2, 3).withOffsets(3);
    }

    Feed first(int rows) {
        return new Feed(new Labelled(Arrays.copyOf(data.rows(), rows), Arrays.copyOf(data.labels(), rows)));
    }

    public int length() {
        return data.labels().length;
    }

    public int label(int row) {
        return data.labels()[row];
    }

    public String json(int row) {
        StringBuilder json = new StringBuilder("{\"id\":\"" + row + "\",\"values\":[");
        for (double value : data.rows()[row]) {
            json.append(Double.isNaN(value) ? "null" : Double.toString(rounded(value)))
                    .append(',');
        }
        json.setCharAt(json.length() - 1, ']');
        return json.append('}').toString();
    }

    public List<String> rows(int from, int to) {
        return IntStream.range(from, to).mapToObj(this::json).toList();
    }

    /** The rows as a model gets them from their records. */
    List<Sample> samples(int from, int to) {
        return Arrays.stream(data.rows(), from, to)
                .map(row -> Sample.of(Arrays.stream(row).map(Feed::rounded).toArray()))
                .toList();
    }

    public List<String> all() {
        return rows(0, length());
    }

    private static double rounded(double value) {
        return Math.rint(value * 1e4) / 1e4;
    }
}
