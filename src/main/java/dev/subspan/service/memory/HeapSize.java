package dev.subspan.service.memory;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts the heap that an object holds, by following its references. So the count needs no upkeep when a model changes.
 *
 * <p>Of a long array or collection it follows evenly spaced elements and scales them up. The JDK's classes cannot be
 * looked into, so its collections are counted by their elements.
 */
public final class HeapSize {

    private static final int REFERENCE = System.getProperty("java.vm.compressedOopsMode") == null ? 8 : 4;
    private static final int HEADER = 12;
    private static final int ARRAY_HEADER = 16;

    /** A node of a linked, hashed or sorted collection, with its place in the table. */
    private static final int NODE = 16 + 6 * REFERENCE;

    private static final int MOST_FOLLOWED = 64;

    /** The fields are those that hold references and can be read. */
    private record Layout(long bytes, List<Field> fields) {}

    /** An object that stands for so many like it. */
    private record Reached(Object object, double weight) {}

    private static final ClassValue<Layout> LAYOUTS = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            return layoutOf(type);
        }
    };

    /** A list, since a few classes are compared sooner than they are hashed. */
    private final List<Class<?>> shared;

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(1024));
    private final Deque<Reached> waiting = new ArrayDeque<>();

    private HeapSize(Set<Class<?>> shared) {
        this.shared = List.copyOf(shared);
    }

    /** The bytes that it holds, but for objects of the shared classes. No other thread may change it meanwhile. */
    public static long of(Object root, Set<Class<?>> shared) {
        var walk = new HeapSize(shared);
        walk.reach(root, 1);
        double bytes = 0;
        for (Reached next = walk.waiting.poll(); next != null; next = walk.waiting.poll()) {
            if (walk.seen.add(next.object)) {
                bytes += next.weight * walk.visit(next.object, next.weight);
            }
        }
        return (long) bytes;
    }

    private void reach(@Nullable Object object, double weight) {
        if (object != null && !(object instanceof Enum<?> || object instanceof Class<?>)) {
            if (!shared.contains(object.getClass())) {
                waiting.push(new Reached(object, weight));
            }
        }
    }

    /** Returns the object's own bytes. */
    private long visit(Object object, double weight) {
        Class<?> type = object.getClass();
        if (type.isArray()) {
            if (object instanceof Object[] elements) {
                reachSome(Arrays.asList(elements), weight);
            }
            return aligned(ARRAY_HEADER + (long) Array.getLength(object) * bytesOf(type.getComponentType()));
        }
        Layout layout = LAYOUTS.get(type);
        for (Field field : layout.fields) {
            reach(read(field, object), weight);
        }
        return layout.bytes + (layout.fields.isEmpty() ? visitContent(object, weight) : 0);
    }

    private long visitContent(Object object, double weight) {
        if (object instanceof String text) {
            return aligned(ARRAY_HEADER + (long) text.length());
        } else if (object instanceof Collection<?> elements) {
            reachSome(Arrays.asList(elements.toArray()), weight);
            boolean inArray = elements instanceof RandomAccess || elements instanceof ArrayDeque;
            return ARRAY_HEADER + (long) elements.size() * (inArray ? REFERENCE + 1 : NODE);
        } else if (object instanceof Map<?, ?> map) {
            reachSome(new ArrayList<>(map.keySet()), weight);
            reachSome(new ArrayList<>(map.values()), weight);
            return ARRAY_HEADER + (long) map.size() * NODE;
        } else if (object instanceof Optional<?> optional) {
            reach(optional.orElse(null), weight);
        }
        return object instanceof BitSet bits ? ARRAY_HEADER + bits.size() / Byte.SIZE : 0;
    }

    /** The first is followed first and stands for itself alone, so that what all of them share is counted once. */
    private void reachSome(List<?> elements, double weight) {
        int others = elements.size() - 1;
        int followed = Math.min(others, MOST_FOLLOWED);
        for (int i = 0; i < followed; i++) {
            reach(elements.get(1 + (int) ((i + 0.5) * others / followed)), weight * others / followed);
        }
        if (others >= 0) {
            reach(elements.get(0), weight);
        }
    }

    private static Layout layoutOf(Class<?> type) {
        long bytes = HEADER;
        List<Field> fields = new ArrayList<>();
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            for (Field field : each.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    bytes += bytesOf(field.getType());
                    if (!field.getType().isPrimitive() && !each.getModule().isNamed() && field.trySetAccessible()) {
                        fields.add(field);
                    }
                }
            }
        }
        return new Layout(aligned(bytes), List.copyOf(fields));
    }

    private static @Nullable Object read(Field field, Object object) {
        try {
            return field.get(object);
        } catch (IllegalAccessException e) {
            throw new LinkageError(field + " was made accessible", e);
        }
    }

    private static int bytesOf(Class<?> type) {
        if (!type.isPrimitive()) {
            return REFERENCE;
        } else if (type == double.class || type == long.class) {
            return Long.BYTES;
        } else if (type == float.class || type == int.class) {
            return Integer.BYTES;
        }
        return type == short.class || type == char.class ? Short.BYTES : 1;
    }

    private static long aligned(long bytes) {
        return (bytes + 7) & ~7L;
    }
}
