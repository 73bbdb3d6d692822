package dev.subspan.engine.position;

import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicMask;

/**
 * A place on the Earth or in a plane.
 *
 * @param x the longitude in degrees, or the first coordinate in a plane
 * @param y the latitude in degrees, or the second coordinate
 * @param geographic whether it is on the WGS 84 ellipsoid, where lengths are metres; in a plane they have its own unit
 */
public record Position(double x, double y, boolean geographic) {

    /**
     * The shortest way from one position to another.
     *
     * @param leaving its direction at the start, in radians clockwise from north, or from the y axis
     * @param arriving its direction at the end, which differs on the Earth because meridians converge
     */
    public record Leg(double length, double leaving, double arriving) {

        /** How far it leads to the east, or along x, in the plane that touches its start. */
        public double east() {
            return length * StrictMath.sin(leaving);
        }

        public double north() {
            return length * StrictMath.cos(leaving);
        }
    }

    /** Whether it is a place at all. Receivers write 0,0, or a latitude beyond the poles, while they have no fix. */
    public boolean isFix() {
        return geographic
                ? Math.abs(y) <= 90 && Math.abs(x) <= 360 && !(x == 0 && y == 0)
                : Double.isFinite(x) && Double.isFinite(y);
    }

    public Leg legTo(Position other) {
        if (!geographic) {
            double direction = StrictMath.atan2(other.x - x, other.y - y);
            return new Leg(StrictMath.hypot(other.x - x, other.y - y), direction, direction);
        }
        GeodesicData way = Geodesic.WGS84.Inverse(y, x, other.y, other.x, GeodesicMask.DISTANCE | GeodesicMask.AZIMUTH);
        return new Leg(way.s12, Math.toRadians(way.azi1), Math.toRadians(way.azi2));
    }

    public double distanceTo(Position other) {
        return legTo(other).length();
    }

    /** The position that lies this far to the east and to the north, or along x and y. */
    public Position moved(double east, double north) {
        if (!geographic) {
            return new Position(x + east, y + north, false);
        }
        GeodesicData way = Geodesic.WGS84.Direct(
                y, x, Math.toDegrees(StrictMath.atan2(east, north)), StrictMath.hypot(east, north));
        return new Position(way.lon2, way.lat2, true);
    }
}
