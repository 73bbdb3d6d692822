package dev.subspan.codec.counter;

import dev.subspan.engine.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Leaves channels out of samples. Samples of one layout go on sharing one list of names. */
public final class Selection {

    private @Nullable List<String> lastChannels;
    private List<String> keptChannels = List.of();
    private int[] kept = {};

    /** To be called when the channels to leave out have changed. */
    public void forget() {
        lastChannels = null;
    }

    /** A sample with nothing else in it keeps its channels, as missing. */
    public Sample of(Sample sample, Set<String> dropped) {
        List<String> channels = sample.channels();
        if (channels == null) {
            return sample;
        } else if (!channels.equals(lastChannels)) {
            lastChannels = channels;
            kept = IntStream.range(0, channels.size())
                    .filter(i -> !dropped.contains(channels.get(i)))
                    .toArray();
            keptChannels = IntStream.of(kept).mapToObj(channels::get).toList();
        }
        double[] values = new double[kept.length == 0 ? channels.size() : kept.length];
        Arrays.setAll(values, i -> kept.length == 0 ? Double.NaN : sample.values()[kept[i]]);
        return new Sample(sample.id(), sample.timestamp(), kept.length == 0 ? channels : keptChannels, values);
    }
}
