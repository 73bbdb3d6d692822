package dev.subspan.engine.position;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class PositionTest {

    @Test
    void theShortWayCrossesTheDateLine() {
        Position west = new Position(179.999, 0, true);
        Position.Leg leg = west.legTo(new Position(-179.999, 0, true));
        assertThat(leg.east()).isCloseTo(222.639, within(0.001));
        assertThat(leg.north()).isCloseTo(0, within(1e-6));
        assertThat(west.moved(leg.east(), 0).x()).isCloseTo(-179.999, within(1e-9));
    }

    @Test
    void zeroZeroIsAPlaceOnlyInAPlane() {
        assertThat(PositionColumns.find(List.of("lat", "lon")).of(new double[2]))
                .isNull();
        assertThat(PositionColumns.find(List.of("lat", "lon")).of(new double[] {91, 181}))
                .isNull();
        assertThat(PositionColumns.find(List.of("x", "y")).of(new double[2])).isEqualTo(new Position(0, 0, false));
    }

    @Test
    void columnsAreFoundByTheirUsualNames() {
        assertThat(PositionColumns.find(List.of("x", "y", "GPS Latitude (deg)", "position.lng")))
                .isEqualTo(new PositionColumns(3, 2, true));
        assertThat(PositionColumns.find(List.of("load", "posY", "Position X [m]")))
                .isEqualTo(new PositionColumns(2, 1, false));
        assertThat(PositionColumns.find(List.of("accel_x", "accel_y", "latency", "long")))
                .isNull();
    }
}
