package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells bad readings by their flags. A word has one meaning, but a code does not: 0 is bad in OPC Classic and good in OPC
 * UA, so the code that most readings carry shows which scheme it is.
 *
 * @param usual the good code, or NaN where codes say nothing
 */
public record Quality(double usual) {

    private static final int CLASSIC_GOOD = 192;
    private static final int CLASSIC_UNCERTAIN = 64;
    private static final int CLASSIC_LAST = 255;
    private static final int SIEMENS_GOOD = 3;
    private static final long UA_BAD = 0x8000_0000L;
    private static final int UA_FIRST = 0x1_0000;

    static Quality of(List<SurveyedPiece> sample) {
        Map<Double, Integer> counts = new HashMap<>();
        sample.stream()
                .mapToDouble(seen -> code(seen.piece()))
                .filter(code -> !Double.isNaN(code))
                .forEach(code -> counts.merge(code, 1, Integer::sum));
        int all = counts.values().stream().mapToInt(Integer::intValue).sum();
        if (counts.containsKey((double) CLASSIC_GOOD)) {
            return new Quality(CLASSIC_GOOD);
        }
        return new Quality(counts.entrySet().stream()
                .filter(each -> 2 * each.getValue() > all
                        && (each.getKey() == 0 || each.getKey() == 1 || each.getKey() == SIEMENS_GOOD))
                .mapToDouble(Map.Entry::getKey)
                .findFirst()
                .orElse(Double.NaN));
    }

    /** An uncertain reading is not bad. */
    public boolean isBad(Piece piece) {
        double code = code(piece);
        if (Double.isNaN(code)) {
            return piece.isFlaggedBad();
        } else if (usual == CLASSIC_GOOD) {
            return code < CLASSIC_UNCERTAIN || code > CLASSIC_LAST;
        } else if (usual == SIEMENS_GOOD) {
            return code == 0;
        }
        return code >= UA_BAD || (!Double.isNaN(usual) && code != usual && code < UA_FIRST);
    }

    /** A code is a flag only beside a lone value. Among other numbers it is one of them. */
    static double code(Piece piece) {
        String flag = piece.quality();
        return flag == null || !piece.isBare() ? Double.NaN : Numbers.plain(flag);
    }
}
