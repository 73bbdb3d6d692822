package dev.subspan.solver.motion;

/** Order statistics in linear time, by Hoare's selection. */
final class Selection {

    private Selection() {}

    /** The value that would stand at an index after sorting. Reorders the values, none of which may be NaN. */
    static double smallest(double[] values, int index) {
        int low = 0;
        int high = values.length - 1;
        while (low < high) {
            double pivot = values[index];
            int left = low;
            int right = high;
            while (left <= right) {
                while (values[left] < pivot) {
                    left++;
                }
                while (values[right] > pivot) {
                    right--;
                }
                if (left <= right) {
                    double swapped = values[left];
                    values[left++] = values[right];
                    values[right--] = swapped;
                }
            }
            low = right < index ? left : low;
            high = left > index ? right : high;
        }
        return values[index];
    }
}
