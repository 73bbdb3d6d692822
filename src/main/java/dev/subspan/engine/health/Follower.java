package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.Sample;
import java.util.List;

/** Follows a stream against one part of a baseline. */
interface Follower {

    /** Takes the next sample, and returns its departure, or NaN if it has none of the baseline's channels. */
    double follow(Sample sample);

    /** Which of the baseline's Gaussians the latest sample was measured against. */
    int place();

    /** The channels that the latest departure is due to, worst first. */
    List<Deviation> channels();

    /** The present levels of those of some channels that it knows. */
    List<Deviation> levels(List<String> names);
}
