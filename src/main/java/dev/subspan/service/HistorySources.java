package dev.subspan.service;

import dev.subspan.service.history.Sources;
import dev.subspan.service.pipeline.RawSamples;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.input.SharedBirths;
import dev.subspan.service.pipeline.support.Wiring;

/** Gives history what it needs of the pipelines' parts, so that it imports none of them. */
final class HistorySources {

    private HistorySources() {}

    static Sources of(Wiring wiring) {
        return new Sources(
                wiring.settings(),
                wiring.clients(),
                wiring.live(),
                wiring.sources(),
                wiring.exchange().directory(),
                wiring.exchange()::isCaughtUp,
                wiring.edits(),
                (stream, out) -> new RawSamples(
                        stream,
                        wiring.settings(),
                        SharedBirths.bearingOn(
                                stream,
                                name -> wiring.exchange()
                                        .directory()
                                        .births(name)
                                        .values()),
                        out),
                DecodedBatch.LONGEST + DecodedBatch.FULL_SIZE);
    }
}
