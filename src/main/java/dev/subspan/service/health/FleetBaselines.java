package dev.subspan.service.health;

import dev.subspan.codec.state.Cbor;
import dev.subspan.config.Fleet;
import dev.subspan.config.Settings;
import dev.subspan.engine.Baseline;
import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.BaselineState;
import dev.subspan.kafka.Directory;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The fleets' baselines. They lie in the directory, which every instance reads, as a byte for the format and then CBOR. Each
 * stream takes a copy into its own checkpoint. Any thread may use it.
 */
public final class FleetBaselines {
    private static final Logger LOG = LoggerFactory.getLogger(FleetBaselines.class);

    private static final byte FORMAT = 1;

    /** Keeps a fleet's name apart from those of streams. */
    private static final String PREFIX = "\0fleet/";

    private final Settings settings;
    private final Directory directory;
    private final Map<String, Decoded> decoded = new ConcurrentHashMap<>();

    private record Stored(@Nullable BaselineState baseline) {}

    private record Decoded(
            byte[] bytes, boolean readable, @Nullable Baseline baseline) {}

    public FleetBaselines(Settings settings, Directory directory) {
        this.settings = settings;
        this.directory = directory;
    }

    /** Writes a fleet's baseline, or that it has none, and returns what {@link #holds} will find once that is read. */
    public byte[] publish(String fleet, @Nullable Baseline baseline) {
        byte[] bytes = encode(baseline);
        directory.publish(PREFIX + fleet, bytes);
        return bytes;
    }

    public boolean holds(String fleet, byte[] published) {
        return Arrays.equals(directory.model(PREFIX + fleet), published);
    }

    /** Gives a stream that has no baseline of its own the one that its fleet has now, if any. Returns whether that changed its model. */
    public boolean update(String stream, StreamModel model) {
        HealthMonitor health = model.health().orElse(null);
        Baseline standing = health == null ? null : health.baseline().orElse(null);
        if (health == null || (standing != null && standing.fleet() == null)) {
            return false;
        }
        Fleet fleet = settings.fleetOf(stream);
        Decoded shared = fleet == null ? null : find(fleet.name());
        Baseline wanted = shared == null ? null : shared.baseline();
        if (standing == null) {
            return wanted != null && set(health, wanted);
        }
        boolean sameFleet = fleet != null && fleet.name().equals(standing.fleet());
        if (wanted != null) {
            return !(sameFleet && Objects.equals(wanted.setAt(), standing.setAt()))
                    && set(health, wanted.withSensitivity(standing.sensitivity()));
        } else if (sameFleet && (shared == null || !shared.readable())) {
            // The directory has lost it, and the stream's copy is all that is left.
            return false;
        }
        health.clear();
        return true;
    }

    static byte[] encode(@Nullable Baseline baseline) {
        byte[] body = Cbor.encode(new Stored(baseline == null ? null : baseline.state()));
        byte[] bytes = new byte[1 + body.length];
        bytes[0] = FORMAT;
        System.arraycopy(body, 0, bytes, 1, body.length);
        return bytes;
    }

    static @Nullable Baseline decode(byte[] bytes) throws IOException {
        if (bytes.length == 0 || bytes[0] != FORMAT) {
            throw new IOException("it is of a later release");
        }
        BaselineState state = Cbor.decode(bytes, 1, Stored.class).baseline();
        return state == null ? null : Baseline.of(state);
    }

    private static boolean set(HealthMonitor health, Baseline baseline) {
        health.set(baseline);
        return true;
    }

    @SuppressWarnings("ReferenceEquality") // Each publication is another array.
    private @Nullable Decoded find(String fleet) {
        byte[] bytes = directory.model(PREFIX + fleet);
        return bytes == null
                ? null
                : decoded.compute(
                        fleet, (name, known) -> known != null && known.bytes() == bytes ? known : read(name, bytes));
    }

    private static Decoded read(String fleet, byte[] bytes) {
        try {
            return new Decoded(bytes, true, decode(bytes));
        } catch (IOException e) {
            LOG.warn("the baseline of fleet {} cannot be read; set it again", fleet, e);
            return new Decoded(bytes, false, null);
        }
    }
}
