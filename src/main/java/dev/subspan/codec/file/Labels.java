package dev.subspan.codec.file;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** True classes, numbered from 0 as they first appear. Rows without a label make one class. */
public final class Labels {

    private final Map<String, Integer> classes = new HashMap<>();
    private int[] numbers = new int[256];
    private int count;

    public void add(@Nullable String label) {
        String name = label == null ? "" : label;
        classes.putIfAbsent(name, classes.size());
        if (count == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * count);
        }
        numbers[count++] = classes.getOrDefault(name, 0);
    }

    public int[] toArray() {
        return Arrays.copyOf(numbers, count);
    }
}
