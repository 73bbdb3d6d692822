package dev.subspan.bench;

import java.util.List;

/** The tables of the presets for whole objects. */
public final class ObjectsBench {

    private ObjectsBench() {}

    /** With no argument, both {@code movement} and {@code groups}. */
    public static void main(String[] parts) {
        if (parts.length == 0 || List.of(parts).contains("movement")) {
            MovementBench.main(new String[0]);
            System.out.println();
        }
        if (parts.length == 0 || List.of(parts).contains("groups")) {
            GroupsBench.main(new String[0]);
        }
    }
}
