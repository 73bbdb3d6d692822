package dev.subspan.engine.groups;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds each point's nearest neighbours in logarithmic time. The middle of each range of {@code order} is a node. */
final class KdTree {

    private static final int LEAF = 8;

    private final double[] places;
    private final int[] order;
    private final int[] axes;
    private final int[] nearest;
    private final double[] squares;

    KdTree(List<Vector> points, int neighbours) {
        places = new double[3 * points.size()];
        for (int i = 0; i < points.size(); i++) {
            points.get(i).write(places, 3 * i);
        }
        order = IntStream.range(0, points.size()).toArray();
        axes = new int[order.length];
        nearest = new int[Math.max(0, Math.min(neighbours, order.length - 1))];
        squares = new double[nearest.length];
        build(0, order.length);
    }

    /** The other points that are nearest to one, nearest first. The next call overwrites them. */
    int[] nearestTo(int point) {
        Arrays.fill(squares, Double.POSITIVE_INFINITY);
        if (nearest.length > 0) {
            search(point, 0, order.length);
        }
        return nearest;
    }

    private void build(int from, int to) {
        if (to - from > LEAF) {
            int middle = (from + to) >>> 1;
            axes[middle] = widestAxis(from, to);
            select(from, to - 1, middle, axes[middle]);
            build(from, middle);
            build(middle + 1, to);
        }
    }

    private int widestAxis(int from, int to) {
        int widest = 0;
        double width = 0;
        for (int axis = 0; axis < 3; axis++) {
            double least = Double.POSITIVE_INFINITY;
            double most = Double.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
                least = Math.min(least, coordinate(i, axis));
                most = Math.max(most, coordinate(i, axis));
            }
            if (most - least > width) {
                widest = axis;
                width = most - least;
            }
        }
        return widest;
    }

    /** Hoare's selection: afterwards no point before the rank lies above it on the axis, and none after it below. */
    private void select(int first, int last, int rank, int axis) {
        int low = first;
        int high = last;
        while (low < high) {
            double pivot = coordinate(rank, axis);
            int left = low;
            int right = high;
            while (left <= right) {
                while (coordinate(left, axis) < pivot) {
                    left++;
                }
                while (coordinate(right, axis) > pivot) {
                    right--;
                }
                if (left <= right) {
                    int held = order[left];
                    order[left++] = order[right];
                    order[right--] = held;
                }
            }
            low = right < rank ? left : low;
            high = rank < left ? right : high;
        }
    }

    private void search(int point, int from, int to) {
        if (to - from <= LEAF) {
            for (int i = from; i < to; i++) {
                offer(point, order[i]);
            }
            return;
        }
        int middle = (from + to) >>> 1;
        double beyond = places[3 * point + axes[middle]] - coordinate(middle, axes[middle]);
        search(point, beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to);
        if (beyond * beyond < squares[squares.length - 1]) {
            offer(point, order[middle]);
            search(point, beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle);
        }
    }

    private void offer(int point, int other) {
        double x = places[3 * point] - places[3 * other];
        double y = places[3 * point + 1] - places[3 * other + 1];
        double z = places[3 * point + 2] - places[3 * other + 2];
        double square = x * x + y * y + z * z;
        int at = squares.length - 1;
        if (other == point || square >= squares[at]) {
            return;
        }
        for (; at > 0 && squares[at - 1] > square; at--) {
            squares[at] = squares[at - 1];
            nearest[at] = nearest[at - 1];
        }
        squares[at] = square;
        nearest[at] = other;
    }

    private double coordinate(int rank, int axis) {
        return places[3 * order[rank] + axis];
    }
}
