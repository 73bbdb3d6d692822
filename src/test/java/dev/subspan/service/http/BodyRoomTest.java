package dev.subspan.service.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import org.junit.jupiter.api.Test;

class BodyRoomTest {

    private final BodyRoom room = new BodyRoom(100);

    @Test
    void requestsWaitInOrderUntilThereIsRoom() {
        BodyRoom.Share first = room.share();
        assertThat(first.take(60).isComplete()).isTrue();
        Future<Void> large = room.share().take(60);
        Future<Void> small = room.share().take(10);
        assertThat(room.share().take(0).isComplete()).isTrue();
        assertThat(large.isComplete() || small.isComplete()).isFalse();

        first.resize(35);
        assertThat(large.isComplete()).isTrue();
        assertThat(small.isComplete()).isFalse();
        first.release();
        assertThat(small.isComplete()).isTrue();
    }

    @Test
    void oneThatIsLargerThanTheRoomGoesAloneAndOneThatGivesUpLetsTheNextPass() {
        BodyRoom.Share reply = room.share();
        reply.take(0);
        reply.resize(1);
        BodyRoom.Share impatient = room.share();
        assertThat(impatient.take(500).isComplete()).isFalse();
        BodyRoom.Share small = room.share();
        Future<Void> granted = small.take(10);
        impatient.release();
        assertThat(granted.isComplete()).isTrue();

        Future<Void> huge = room.share().take(500);
        reply.release();
        assertThat(huge.isComplete()).isFalse();
        small.release();
        assertThat(huge.isComplete()).isTrue();
    }
}
