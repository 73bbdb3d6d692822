package dev.subspan.service.edits;

import java.util.List;

/**
 * What the model and the history showed of a taught stretch. It holds whichever other edits stand, so the edit's effect
 * can be worked out again when one of those is undone. Ids are from before any merge, and -1 is none.
 *
 * @param typicalOf the regime of which the stretch is an ordinary visit
 * @param whole the regimes that lie mostly within the stretch
 * @param learned the regime that was made of the stretch
 * @param former the regime that most of its samples were in before that
 * @param inWindow whether the model still held samples of it
 */
public record Findings(int typicalOf, List<Integer> whole, int learned, int former, boolean inWindow) {

    static final Findings NONE = new Findings(-1, List.of(), -1, -1, false);
}
