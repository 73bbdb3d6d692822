package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.Hint;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether rows are whole samples or pieces of instants. It keeps the earliest of the pieces that it is shown, so
 * it sees a file that is sorted by tag as it would see a live source.
 */
public final class Survey {

    /** So many values are kept. */
    public static final int SIZE = 20_000;

    /** So many readings of one tag show its pace. */
    private static final int ENOUGH_OF_A_TAG = 5;

    private static final int FEWEST_RETURNS = 10;

    private final PriorityQueue<SurveyedPiece> earliest = new PriorityQueue<>(SurveyedPiece.BY_TIME.reversed());
    private final Map<String, Double> newest = new HashMap<>();
    private final Map<String, List<String>> firstLayouts = new HashMap<>();
    private final Map<String, Integer> readings = new HashMap<>();
    private final Settings settings;
    private long pieces;
    private long timedPieces;
    private int kept;
    private double lateness;
    private boolean listed;
    private boolean mixesMetadata;

    /** Whether the form itself, or a setting, says which text is the tag. */
    private boolean given;

    private boolean steady = true;
    private boolean tagged;
    private boolean paced;
    private @Nullable String doubt;

    public Survey(Settings settings) {
        this.settings = settings;
    }

    /** Whether the settings allow instants. */
    public static boolean mayApply(Settings settings) {
        return settings.get(InputSettings.JOIN) != InputSettings.Join.NO
                && (settings.get(ModelSettings.PRESET).isOfMachines() || isForced(settings));
    }

    /** The settings that a plan and a pace depend on, as text. */
    public static String fingerprint(Settings settings) {
        return (settings.get(InputSettings.JOIN) == InputSettings.Join.NO ? "no" : "") + ";"
                + String.join(",", settings.get(InputSettings.TAG_FIELD)) + ";"
                + settings.get(InputSettings.INTERVAL).map(Duration::toMillis).orElse(-1L) + ";"
                + settings.get(InputSettings.HOLD).map(Duration::toMillis).orElse(-1L);
    }

    /** Advice that names the flags of files, for a service, which has only their settings. */
    public static String inSettings(String advice) {
        return advice.replace("--join ", "input.join=")
                .replace("--counters ", "input.counters=")
                .replace("--angles ", "input.angles=")
                .replace("--preset ", "model.preset=")
                .replace("--tag-column", InputSettings.TAG_FIELD.name())
                .replace("--stream-column", InputSettings.STREAM_FIELD.name())
                .replace("--columns", InputSettings.INCLUDE.name());
    }

    /** Whether the settings ask for instants. */
    public static boolean isForced(Settings settings) {
        return settings.get(InputSettings.JOIN) == InputSettings.Join.YES
                || !settings.get(InputSettings.TAG_FIELD).isEmpty()
                || settings.get(InputSettings.INTERVAL).isPresent()
                || settings.isSet(InputSettings.HOLD);
    }

    /** Whether a row holds several readings, whose qualities, aliases or the like would be channels of a whole sample. */
    public static boolean mixesMetadata(List<Piece> row, int width) {
        int values = 0;
        boolean named = false;
        for (Piece piece : row) {
            values += piece.values().length;
            named |= piece.fields().stream()
                    .anyMatch(field -> field.isEmpty() ? piece.listed() : Hint.endsInValue(field));
        }
        return named && values > 1 && width > values;
    }

    /** What a row reports, in order. Rows that agree in this are whole samples. */
    public static List<String> layout(List<Piece> pieces) {
        if (pieces.size() == 1 && !pieces.get(0).isBare() && !pieces.get(0).listed()) {
            return pieces.get(0).fields();
        }
        List<String> layout = new ArrayList<>();
        for (Piece piece : pieces) {
            Piece.Text tag = piece.tag();
            double code = Quality.code(piece);
            String flag = !piece.listed() ? "" : piece.isFlaggedBad() ? " bad" : Double.isNaN(code) ? "" : " " + code;
            for (int i = 0; i < piece.values().length; i++) {
                layout.add(piece.channel(tag == null ? "" : tag.value(), i) + flag);
            }
        }
        return layout;
    }

    public void add(Row row) {
        add(
                row.stream() == null ? "" : row.stream(),
                row.pieces(),
                row.reading() instanceof Sample sample ? sample.values().length : 0);
    }

    /** {@code width} is how many channels the row would have as a whole sample. */
    public void add(String stream, List<Piece> row, int width) {
        if (row.isEmpty()) {
            return;
        }
        mixesMetadata |= mixesMetadata(row, width);
        List<String> layout = layout(row);
        List<String> first = firstLayouts.putIfAbsent(stream, layout);
        steady &= first == null ? new HashSet<>(layout).size() == layout.size() : first.equals(layout);
        if (!paced) {
            paced = readings.merge(stream + "\n" + layout.get(0), 1, Integer::sum) >= ENOUGH_OF_A_TAG
                    || readings.size() > SIZE;
        }
        for (Piece piece : row) {
            listed |= piece.listed();
            Piece.Text tag = piece.tag();
            given |= tag != null && tag.rank() < 0;
            tagged |= piece.isBare() && tag != null;
            if (!Double.isNaN(piece.time())) {
                timedPieces++;
                lateness = Math.max(lateness, newest.merge(stream, piece.time(), Math::max) - piece.time());
            }
            earliest.add(new SurveyedPiece(stream, piece, pieces++));
            kept += piece.values().length;
            while (kept > SIZE && earliest.size() > ENOUGH_OF_A_TAG) {
                kept -= earliest.remove().piece().values().length;
            }
        }
    }

    /** Whether rows that are yet to come may turn out to be other pieces of the same instants. */
    public boolean isOpen() {
        return pieces > 0
                && (listed || tagged || isForced(settings) || (isTimed() && (!steady || kept == earliest.size())));
    }

    /** Whether each piece is a lone value. */
    public boolean isBare() {
        return earliest.stream().allMatch(seen -> seen.piece().isBare());
    }

    /** Whether all rows have reported the same. */
    public boolean isSteady() {
        return steady;
    }

    /** Whether some tag has come often enough to show its pace. */
    public boolean isPaced() {
        return paced;
    }

    /** Whether it is worth waiting for a source that has gone quiet. */
    public boolean needsMore() {
        return !paced && (listed || tagged || isForced(settings) || (isTimed() && !steady && groups(sample()) != null));
    }

    /** Null if the rows are whole samples. */
    public @Nullable Plan plan() {
        List<SurveyedPiece> sample = sample();
        if (sample.isEmpty()) {
            return null;
        }
        Naming naming = Naming.of(sample, isTimed());
        boolean forced = given || mixesMetadata || isForced(settings);
        if (!forced && !(listed ? !steady : areReadings(sample, naming))) {
            return null;
        }
        return new Plan(naming, Quality.of(sample), isTimed(), isCoarse(sample, naming), lateness);
    }

    /** After {@link #plan} has found whole samples: what else they might be, and the option that says so. */
    public @Nullable String doubt() {
        return doubt;
    }

    /** The kept pieces by stream, each as a row of its own, in the order of their times. */
    public Map<String, List<List<Piece>>> firstRows() {
        return sample().stream()
                .collect(Collectors.groupingBy(
                        SurveyedPiece::stream,
                        LinkedHashMap::new,
                        Collectors.mapping(seen -> List.of(seen.piece()), Collectors.toList())));
    }

    private List<SurveyedPiece> sample() {
        return earliest.stream().sorted(SurveyedPiece.BY_TIME).toList();
    }

    private boolean isTimed() {
        return 2 * timedPieces > pieces;
    }

    private boolean areReadings(List<SurveyedPiece> sample, Naming naming) {
        if (sample.stream().allMatch(seen -> seen.piece().values().length == 1)
                && isOfOneField(sample)
                && !naming.fields().isEmpty()) {
            Alternation tags = new Alternation(sample, SurveyedPiece::stream, naming::tag);
            if (isTimed() ? tags.interleave() : tags.cycle()) {
                return true;
            } else if (!steady && tagged) {
                doubt = "all rows are taken as one channel, though " + quoted(naming.fields())
                        + " changes; if it names their sensors, give --tag-column";
            }
        } else if (!naming.fields().isEmpty()
                && new Alternation(sample, SurveyedPiece::stream, naming::tag).shareTimes()) {
            doubt = "rows share their times and differ in " + quoted(naming.fields())
                    + "; give --stream-column if that names machines, or --tag-column if it names sensors of one";
        }
        if (steady || !isTimed()) {
            return false;
        }
        Map<String, String> groups = groups(sample);
        if (groups != null
                && new Alternation(
                                sample,
                                SurveyedPiece::stream,
                                piece -> rootOf(groups, piece.fields().get(0)))
                        .interleave()) {
            return true;
        }
        return isOnChange(sample);
    }

    private static boolean isOfOneField(List<SurveyedPiece> sample) {
        return sample.stream().map(seen -> seen.piece().fields()).distinct().count() == 1;
    }

    /** Links fields that come in one piece. Null if that links them all. */
    private static @Nullable Map<String, String> groups(List<SurveyedPiece> sample) {
        Map<String, String> links = new HashMap<>();
        for (SurveyedPiece seen : sample) {
            String root = rootOf(links, seen.piece().fields().get(0));
            for (String field : seen.piece().fields()) {
                links.put(rootOf(links, field), root);
                links.put(field, root);
            }
        }
        return links.entrySet().stream()
                                .filter(link -> link.getKey().equals(link.getValue()))
                                .count()
                        > 1
                ? links
                : null;
    }

    private static String rootOf(Map<String, String> links, String field) {
        String root = field;
        for (String next = links.get(root); next != null && !next.equals(root); next = links.get(root)) {
            root = next;
        }
        return root;
    }

    /**
     * A field may be absent because it was lost, or because it has not changed. Only in the second case does a value
     * often return after one report, and yet never follow itself.
     */
    private boolean isOnChange(List<SurveyedPiece> sample) {
        Map<String, double[]> lastTwo = new HashMap<>();
        Map<String, Integer> widths = new HashMap<>();
        long repeats = 0;
        long returns = 0;
        long absent = 0;
        for (SurveyedPiece seen : sample) {
            Piece piece = seen.piece();
            for (int i = 0; i < piece.values().length; i++) {
                double value = piece.values()[i];
                double[] before = lastTwo.computeIfAbsent(
                        seen.stream() + "\n" + piece.fields().get(i), key -> {
                            widths.merge(seen.stream(), 1, Integer::sum);
                            return new double[] {Double.NaN, Double.NaN};
                        });
                repeats += value == before[0] ? 1 : 0;
                returns += value == before[1] ? 1 : 0;
                before[1] = before[0];
                before[0] = value;
            }
            absent += widths.getOrDefault(seen.stream(), 0) - piece.values().length;
        }
        if (20 * absent > kept && returns >= FEWEST_RETURNS && 10 * repeats <= returns) {
            return true;
        } else if (5 * absent > kept && sample.size() >= FEWEST_RETURNS && doubt == null) {
            doubt =
                    "many rows leave channels out, which count as missing; if they report only changes, give --join yes";
        }
        return false;
    }

    private static boolean isCoarse(List<SurveyedPiece> sample, Naming naming) {
        Map<String, Piece> last = new HashMap<>();
        int clashes = 0;
        for (SurveyedPiece seen : sample) {
            Piece piece = seen.piece();
            Piece before = last.put(seen.stream() + "\n" + piece.channel(naming.tag(piece), 0), piece);
            clashes +=
                    before != null && before.time() == piece.time() && !Arrays.equals(before.values(), piece.values())
                            ? 1
                            : 0;
        }
        return 4 * clashes > sample.size();
    }

    static String quoted(List<String> fields) {
        return fields.stream().map(SafeText::quoted).collect(Collectors.joining(" and "));
    }
}
