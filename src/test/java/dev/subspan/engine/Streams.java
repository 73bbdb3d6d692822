package dev.subspan.engine;

import dev.subspan.SharedData.Labelled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Ways to reorder and damage a labelled stream. */
public final class Streams {

    private Streams() {}

    /** Each class cut into bouts that are interleaved at random, and stay in time order within the class. */
    public static Labelled inBouts(Labelled data, int length, long seed) {
        int[] classes = Arrays.stream(data.labels()).distinct().toArray();
        int[][] members = Arrays.stream(classes)
                .mapToObj(label -> IntStream.range(0, data.labels().length)
                        .filter(i -> data.labels()[i] == label)
                        .toArray())
                .toArray(int[][]::new);
        List<Integer> turns = new ArrayList<>();
        for (int c = 0; c < classes.length; c++) {
            turns.addAll(Collections.nCopies(members[c].length / length, c));
        }
        Collections.shuffle(turns, new Random(seed));
        int[] used = new int[classes.length];
        return data.select(turns.stream()
                .flatMapToInt(c -> Arrays.stream(members[c], used[c], used[c] += length))
                .toArray());
    }

    public static Labelled withMissing(Labelled data, double share, long seed) {
        Random random = new Random(seed);
        return changed(data, (position, channel, value) -> random.nextDouble() < share ? Double.NaN : value);
    }

    /** A share of the cells replaced by values from -6 to 6. */
    public static Labelled withCorruption(Labelled data, double share, long seed) {
        Random random = new Random(seed);
        return changed(
                data, (position, channel, value) -> random.nextDouble() < share ? random.nextDouble(-6, 6) : value);
    }

    /** Channels in units from 1e-3 to 1e3. */
    public static Labelled withUnequalUnits(Labelled data) {
        int width = data.rows()[0].length;
        return changed(data, (position, channel, value) -> value * Math.pow(10, 6.0 * channel / (width - 1) - 3));
    }

    public interface Change {
        double apply(int position, int channel, double value);
    }

    public static Labelled changed(Labelled data, Change change) {
        double[][] rows = new double[data.rows().length][];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = data.rows()[i].clone();
            for (int c = 0; c < rows[i].length; c++) {
                rows[i][c] = change.apply(i, c, rows[i][c]);
            }
        }
        return new Labelled(rows, data.labels());
    }
}
