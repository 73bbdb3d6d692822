package dev.subspan.service.pipeline.input;

import dev.subspan.codec.live.Intake;
import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.state.ModelFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a stream's input must remember: its half-joined instant, its aliases and the mapping of its channels.
 *
 * <p>Where there is any, it leads the model file in the stream's checkpoints: a model file's head with the format
 * {@value #FORMAT}, so that earlier releases stop the stream and spare it, then a length and so many bytes of CBOR.
 *
 * @param key the key of the stream's latest records, for answers that come after them
 */
public record InputState(Intake.State intake, ChannelMapper.State channels, byte @Nullable [] key) {

    public static final InputState FRESH = new InputState(Intake.State.FRESH, ChannelMapper.State.NONE, null);
    public static final InputState PLAIN = new InputState(Intake.State.PLAIN, ChannelMapper.State.NONE, null);

    static final int FORMAT = 1003;

    private static final int LENGTH_AT = ModelFile.HEAD_BYTES;
    private static final int STATE_AT = LENGTH_AT + Integer.BYTES;

    /** The two parts of a checkpoint. */
    public record Parts(InputState input, byte[] model) {}

    /** What is damaged or of another format passes as a model file, whose reader says so. */
    public static Parts split(byte[] checkpoint) {
        boolean old = checkpoint.length >= STATE_AT && ModelFile.hasHead(checkpoint, InputState1001.FORMAT);
        if (!old && (checkpoint.length < STATE_AT || !ModelFile.hasHead(checkpoint, FORMAT))) {
            return new Parts(PLAIN, checkpoint);
        }
        int end = STATE_AT + ByteBuffer.wrap(checkpoint).getInt(LENGTH_AT);
        byte[] state = Arrays.copyOfRange(checkpoint, STATE_AT, end);
        try {
            return new Parts(
                    old
                            ? Cbor.decode(state, 0, InputState1001.class).migrated()
                            : Cbor.decode(state, 0, InputState.class),
                    Arrays.copyOfRange(checkpoint, end, checkpoint.length));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The checkpoint of a stream with this input and this model file. */
    public byte[] before(byte[] model) {
        if (isPlain()) {
            return model;
        }
        byte[] state = Cbor.encode(this);
        ByteBuffer checkpoint = ByteBuffer.allocate(STATE_AT + state.length + model.length)
                .position(LENGTH_AT)
                .putInt(state.length)
                .put(state)
                .put(model);
        return ModelFile.withHead(checkpoint.array(), FORMAT);
    }

    /** Whether the stream's records are its samples as they stand. */
    public boolean isPlain() {
        return intake.equals(Intake.State.PLAIN) && channels.equals(ChannelMapper.State.NONE);
    }
}
