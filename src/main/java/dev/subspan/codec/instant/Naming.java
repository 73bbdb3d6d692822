package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import dev.subspan.codec.record.Piece.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The text fields whose values, with dots between, are a reading's tag.
 *
 * @param guessed those of them that were taken for how they alternate, and may as well name machines as sensors
 */
public record Naming(List<String> fields, List<String> guessed) {

    private static final int MOST_FIELDS = 4;
    private static final int MOST_CANDIDATES = 32;

    /** Starts from the field that sounds most like a tag, and adds those that tell readings of one tag apart. */
    static Naming of(List<SurveyedPiece> sample, boolean timed) {
        Map<String, Integer> ranks = new LinkedHashMap<>();
        sample.forEach(seen -> seen.piece().texts().forEach(text -> ranks.merge(text.field(), text.rank(), Math::min)));
        List<String> candidates = ranks.keySet().stream()
                .sorted(Comparator.comparing(field -> ranks.getOrDefault(field, 0)))
                .limit(MOST_CANDIDATES)
                .toList();
        List<String> given = candidates.stream()
                .filter(field -> ranks.getOrDefault(field, 0) < 0)
                .toList();
        if (!given.isEmpty()) {
            return new Naming(given, List.of());
        }
        List<String> fields = new ArrayList<>();
        List<SurveyedPiece> nameless = sample.stream()
                .filter(seen -> seen.piece().isBare() || seen.piece().listed())
                .toList();
        for (String field : candidates) {
            List<SurveyedPiece> left = nameless.stream()
                    .filter(seen -> join(fields, seen.piece()).isEmpty())
                    .toList();
            if (ranks.getOrDefault(field, 0) < Text.UNRANKED && fields.size() < MOST_FIELDS && names(field, left)) {
                fields.add(field);
            }
        }
        List<String> guessed = new ArrayList<>();
        for (String field : timed ? candidates : List.<String>of()) {
            if (fields.size() < MOST_FIELDS
                    && !fields.contains(field)
                    && turns(sample, fields, field).alternate()) {
                fields.add(0, field);
                guessed.add(field);
            }
        }
        return new Naming(List.copyOf(fields), List.copyOf(guessed));
    }

    public String tag(Piece piece) {
        return join(fields, piece);
    }

    /** Whether a field has something to call the pieces by, which an id of each message has not. */
    private static boolean names(String field, List<SurveyedPiece> pieces) {
        List<SurveyedPiece> having = pieces.stream()
                .filter(seen -> !seen.piece().text(field).isEmpty())
                .toList();
        Alternation turns = new Alternation(having, SurveyedPiece::stream, piece -> piece.text(field));
        return !having.isEmpty()
                && (turns.recur() || turns.shareTimes() || having.get(0).piece().listed());
    }

    private static Alternation turns(List<SurveyedPiece> sample, List<String> fields, String field) {
        return new Alternation(
                sample,
                seen -> seen.stream() + "\n" + seen.piece().channel(join(fields, seen.piece()), 0),
                piece -> piece.text(field));
    }

    private static String join(List<String> fields, Piece piece) {
        String tag = "";
        for (String field : fields) {
            String text = piece.text(field);
            tag = tag.isEmpty() ? text : text.isEmpty() ? tag : tag + "." + text;
        }
        return tag;
    }
}
