package dev.subspan.engine.health;

import dev.subspan.engine.channel.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps a bounded sample of any number of rows, in stretches of consecutive ones. Most stretches are evenly spaced, and some
 * are the ones most unlike the rest, so that a rare regime is kept too.
 */
public final class RunSample {
    private static final int MOST_VALUES = 600_000;
    private static final int MOST_ROWS = 65_536;
    private static final int FEWEST_ROWS = 2048;
    private static final int STRETCHES = 64;

    /** Thinning keeps so many evenly spaced stretches at the most, and so many unusual ones. */
    private static final int SPACED = 32;

    private static final int UNUSUAL = 16;

    private final List<Stretch> kept = new ArrayList<>();
    private long stretches;
    private boolean broken = true;
    private int keptRows;
    private int width;

    /** It follows the stretch with the number before its own, unless it starts a run. */
    private record Stretch(long number, boolean startsRun, List<double[]> rows) {}

    /** Rows may grow wider as channels come. */
    public void add(double[] row) {
        width = Math.max(width, row.length);
        int mostRows = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, MOST_VALUES / width));
        if (broken || kept.get(kept.size() - 1).rows().size() >= mostRows / STRETCHES) {
            if (keptRows >= mostRows) {
                thin();
            }
            kept.add(new Stretch(stretches++, broken, new ArrayList<>()));
            broken = false;
        }
        kept.get(kept.size() - 1).rows().add(row);
        keptRows++;
    }

    /** The next row does not follow the last. */
    public void interrupt() {
        broken = true;
    }

    /** The kept rows in order, in runs of consecutive ones, all of one width. */
    public List<List<double[]>> runs() {
        List<List<double[]>> runs = new ArrayList<>();
        long last = -2;
        for (Stretch stretch : kept) {
            if (stretch.startsRun() || stretch.number() != last + 1) {
                runs.add(new ArrayList<>());
            }
            stretch.rows()
                    .forEach(row -> runs.get(runs.size() - 1)
                            .add(row.length == width ? row : Rows.padded(row, width, Double.NaN)));
            last = stretch.number();
        }
        return runs;
    }

    private void thin() {
        long spacing = Long.highestOneBit(Math.max(1, 2 * (stretches - 1) / SPACED));
        double[][] outlines = outlines();
        double[] apart = new double[kept.size()];
        Arrays.fill(apart, Double.MAX_VALUE);
        boolean[] stays = new boolean[kept.size()];
        IntStream.range(0, stays.length)
                .filter(i -> kept.get(i).number() % spacing == 0)
                .forEach(i -> keep(i, stays, outlines, apart));
        for (int i = 0; i < UNUSUAL; i++) {
            keep(Rows.least(Arrays.stream(apart).map(distance -> -distance).toArray()), stays, outlines, apart);
        }
        List<Stretch> left = IntStream.range(0, stays.length)
                .filter(i -> stays[i])
                .mapToObj(kept::get)
                .toList();
        kept.clear();
        kept.addAll(left);
        keptRows = left.stream().mapToInt(stretch -> stretch.rows().size()).sum();
    }

    private static void keep(int stretch, boolean[] stays, double[][] outlines, double[] apart) {
        stays[stretch] = true;
        double[] own = outlines[stretch];
        Arrays.setAll(apart, i -> Math.min(apart[i], Rows.squaredGap(own, 0, outlines[i], 0, own.length)));
    }

    /** For each stretch, a low, the middle and a high value of each channel, as shares of the channel's usual range. */
    private double[][] outlines() {
        double[][] outlines = new double[kept.size()][3 * width];
        for (int c = 0; c < width; c++) {
            int channel = c;
            List<Quantiles> values = kept.stream()
                    .map(stretch -> Quantiles.of(stretch.rows().stream()
                            .mapToDouble(row -> channel < row.length ? row[channel] : Double.NaN)))
                    .toList();
            double low = Quantiles.of(values.stream().mapToDouble(own -> own.at(0.01)))
                    .at(0);
            double high = Quantiles.of(values.stream().mapToDouble(own -> own.at(0.99)))
                    .at(1);
            for (int i = 0; i < outlines.length; i++) {
                for (int q = 0; q < 3; q++) {
                    double share = (values.get(i).at(0.01 + 0.49 * q) - low) / (high - low);
                    outlines[i][3 * c + q] = Double.isNaN(share) ? 0 : share;
                }
            }
        }
        return outlines;
    }
}
