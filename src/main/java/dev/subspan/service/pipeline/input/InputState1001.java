package dev.subspan.service.pipeline.input;

import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.instant.Aliases;
import dev.subspan.codec.instant.StreamJoiner;
import dev.subspan.codec.live.Arrival;
import dev.subspan.codec.live.Births;
import dev.subspan.codec.live.Intake;
import dev.subspan.codec.mapping.ChannelMapper;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The input's state in format 1001, which knew no angles and no history of a Sparkplug stream. */
record InputState1001(Readings intake, Totals counters, byte @Nullable [] key) {

    static final int FORMAT = 1001;

    record Readings(
            boolean fresh,
            List<Arrival> held,
            StreamJoiner.@Nullable State joining,
            Aliases.State aliases,
            boolean gathers,
            boolean spans,
            String settings) {}

    record Totals(List<String> dropped, Map<String, Rate> rates) {}

    /** OPC UA's readings now come under other names, and are joined afresh. */
    InputState migrated() {
        boolean opcUa = intake.joining != null
                && intake.joining.joiner().held().stream()
                        .anyMatch(reading ->
                                OpcUaNames.PATH.matcher(reading.channel()).matches())
                && intake.joining.joiner().held().stream()
                        .allMatch(reading -> reading.channel().contains("Messages"));
        return new InputState(
                opcUa
                        ? Intake.State.FRESH
                        : new Intake.State(
                                intake.fresh,
                                intake.held,
                                intake.joining,
                                null,
                                new Births.State(intake.aliases, false, List.of(), List.of(), Long.MIN_VALUE),
                                intake.gathers,
                                intake.spans,
                                intake.settings),
                new ChannelMapper.State(0, counters.dropped, counters.rates, Map.of()),
                key);
    }
}
