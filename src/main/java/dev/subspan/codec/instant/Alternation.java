package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * How a text changes from piece to piece, in the order of time. Sensors take turns; a batch or a mode stays for a while;
 * and a message's id never comes again.
 */
final class Alternation {

    private static final class Run {
        String text = "";
        double time;
        int length;
        final Set<String> texts = new HashSet<>();
    }

    private final Map<String, String> successors = new HashMap<>();
    private int pieces;
    private int steps;
    private int switches;
    private int switchesAtOneTime;
    private int loneRuns;
    private int unexpected;
    private final Set<String> distinct = new HashSet<>();
    private int firstsInGroups;

    /** Steps are taken within each group. */
    Alternation(List<SurveyedPiece> sample, Function<SurveyedPiece, String> group, Function<Piece, String> textOf) {
        Map<String, Run> runs = new HashMap<>();
        for (SurveyedPiece seen : sample) {
            Run run = runs.computeIfAbsent(group.apply(seen), key -> new Run());
            String text = textOf.apply(seen.piece());
            distinct.add(text);
            firstsInGroups += run.texts.add(text) ? 1 : 0;
            pieces++;
            steps += run.length > 0 ? 1 : 0;
            if (run.length > 0 && !text.equals(run.text)) {
                switches++;
                switchesAtOneTime += seen.piece().time() == run.time ? 1 : 0;
                loneRuns += run.length == 1 ? 1 : 0;
                unexpected += successors.computeIfAbsent(run.text, key -> text).equals(text) ? 0 : 1;
                run.length = 0;
            }
            run.text = text;
            run.time = seen.piece().time();
            run.length++;
        }
    }

    boolean recur() {
        return 2 * distinct.size() <= pieces;
    }

    boolean shareTimes() {
        return switches > 0 && 3 * switchesAtOneTime >= switches;
    }

    /** Whether the texts take turns, even if one comes far more often than the others. */
    boolean interleave() {
        return switches > 0 && (shareTimes() || (recur() && 3 * loneRuns >= switches));
    }

    /** The stronger sign that a field needs if its name suggests nothing. */
    boolean alternate() {
        return recur() && 3 * switches >= steps && (shareTimes() || (switches >= 10 && 2 * firstsInGroups <= pieces));
    }

    /** Whether they come round in a fixed order, which is the only sign where there are no times. */
    boolean cycle() {
        return recur() && switches == steps && 10 * unexpected <= switches;
    }
}
