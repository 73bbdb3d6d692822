package dev.subspan.engine.groups;

import dev.subspan.engine.position.Position;
import net.sf.geographiclib.Constants;

/** A place or a displacement in space. */
record Vector(double x, double y, double z) {

    static final Vector ZERO = new Vector(0, 0, 0);

    /** Only ratios of short lengths matter, so a sphere will do for the Earth. In space it has no date line or pole. */
    static Vector of(Position position) {
        if (!position.geographic()) {
            return new Vector(position.x(), position.y(), 0);
        }
        double latitude = Math.toRadians(position.y());
        double longitude = Math.toRadians(position.x());
        double fromAxis = Constants.WGS84_a * StrictMath.cos(latitude);
        return new Vector(
                fromAxis * StrictMath.cos(longitude),
                fromAxis * StrictMath.sin(longitude),
                Constants.WGS84_a * StrictMath.sin(latitude));
    }

    static Vector read(double[] values, int at) {
        return new Vector(values[at], values[at + 1], values[at + 2]);
    }

    void write(double[] values, int at) {
        values[at] = x;
        values[at + 1] = y;
        values[at + 2] = z;
    }

    Vector plus(Vector other) {
        return new Vector(x + other.x, y + other.y, z + other.z);
    }

    Vector minus(Vector other) {
        return new Vector(x - other.x, y - other.y, z - other.z);
    }

    Vector times(double factor) {
        return new Vector(factor * x, factor * y, factor * z);
    }

    /** The point that lies this share of the way to another. */
    Vector towards(Vector other, double share) {
        return plus(other.minus(this).times(share));
    }

    double length() {
        return Math.sqrt(x * x + y * y + z * z);
    }

    double distanceTo(Vector other) {
        return minus(other).length();
    }
}
