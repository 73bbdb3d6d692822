package dev.subspan.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The times of samples that wait, without boxing. */
final class TimeQueue {

    private long[] times = new long[16];
    private int first;
    private int size;

    /** Takes what {@link #differences} gave. */
    TimeQueue(List<Long> differences) {
        long time = 0;
        for (long difference : differences) {
            time += difference;
            add(time);
        }
    }

    /** Each less the one before, which is stored in far fewer bytes. Overflow cancels out. */
    List<Long> differences() {
        List<Long> differences = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            differences.add(get(i) - (i == 0 ? 0 : get(i - 1)));
        }
        return differences;
    }

    int size() {
        return size;
    }

    long get(int index) {
        return times[first + index];
    }

    void set(int index, long time) {
        times[first + index] = time;
    }

    void add(long time) {
        if (first + size == times.length) {
            times = Arrays.copyOfRange(times, first, first + Math.max(16, 2 * size));
            first = 0;
        }
        times[first + size++] = time;
    }

    void remove() {
        first++;
        size--;
    }
}
