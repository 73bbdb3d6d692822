package dev.subspan.engine;

final class K {
    static final boolean TRACE = Boolean.getBoolean("trace");

    private K() {}

    static double of(String name, double value) {
        return Double.parseDouble(System.getProperty(name, "" + value));
    }
}
