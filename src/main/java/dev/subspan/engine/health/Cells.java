package dev.subspan.engine.health;

import dev.subspan.engine.channel.Rows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Cuts points into small cells by bisecting k-means. The widest cell is cut first, so that rare points get cells of their own. */
final class Cells {
    private static final int ROUNDS = 4;

    private final double[] weights;

    private record Cell(List<double[]> points, double[] mean, double squares) {}

    /** The weights are those of the channels' squared differences. */
    Cells(double[] weights) {
        this.weights = weights;
    }

    List<List<double[]>> cut(List<double[]> points, int most) {
        PriorityQueue<Cell> cells = new PriorityQueue<>(Comparator.comparingDouble(cell -> -cell.squares()));
        cells.add(cell(points));
        while (cells.size() < most && cells.element().squares() > 0) {
            cells.addAll(halves(cells.remove()));
        }
        return cells.stream().map(Cell::points).toList();
    }

    private List<Cell> halves(Cell whole) {
        double[] one = furthest(whole.points(), whole.mean());
        double[] other = whole.mean();
        List<Cell> halves = List.of(new Cell(whole.points(), whole.mean(), 0));
        for (int round = 0; round < ROUNDS; round++) {
            List<double[]> near = new ArrayList<>();
            List<double[]> far = new ArrayList<>();
            for (double[] point : whole.points()) {
                (distance(point, one) < distance(point, other) ? near : far).add(point);
            }
            if (near.isEmpty() || far.isEmpty()) {
                break;
            }
            halves = List.of(cell(near), cell(far));
            one = halves.get(0).mean();
            other = halves.get(1).mean();
        }
        return halves;
    }

    private double[] furthest(List<double[]> points, double[] from) {
        return points.get(Rows.least(
                points.stream().mapToDouble(point -> -distance(point, from)).toArray()));
    }

    private Cell cell(List<double[]> points) {
        double[] mean = new double[weights.length];
        points.forEach(point -> Rows.add(mean, 1.0 / points.size(), point));
        return new Cell(
                points,
                mean,
                points.stream().mapToDouble(point -> distance(point, mean)).sum());
    }

    private double distance(double[] one, double[] other) {
        double sum = 0;
        for (int c = 0; c < weights.length; c++) {
            sum += weights[c] * (one[c] - other[c]) * (one[c] - other[c]);
        }
        return sum;
    }
}
