package dev.subspan.engine;

/** Settings under trial. */
@SuppressWarnings("MutablePublicArray")
public final class K {
    static final boolean TRACE = Boolean.getBoolean("trace");
    public static final java.util.Map<String, Double> SET = new java.util.concurrent.ConcurrentHashMap<>();

    private K() {}

    static double of(String name, double value) {
        Double set = SET.get(name);
        if (set == null) {
            set = Double.parseDouble(System.getProperty(name, "" + value));
            SET.put(name, set);
        }
        return set;
    }
}
