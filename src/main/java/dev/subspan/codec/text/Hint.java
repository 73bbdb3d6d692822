package dev.subspan.codec.text;

import java.util.Arrays;
import java.util.List;

/** What a field's name suggests in a single reading: a tag, its value, and its quality. */
public enum Hint {
    TAG,
    VALUE,
    QUALITY,
    /** Says something of a reading, and never tells two apart. */
    REMARK,
    NONE;

    /** Those that name a sensor most surely come first. */
    private static final List<String> TAGS = words("display_name tag_name tagname tag tag_path tagpath field"
            + " metric metric_name entity_id variable variable_name signal signal_name parameter sensor_name"
            + " channel_name point_name item_name name channel point item item_id node_id nodeid tag_id tagid"
            + " tag_index statistic_id topic sensor key path address sensor_id id measurement alias");

    private static final List<String> VALUES = words("value val v values double_value float_value int_value"
            + " long_value numeric_value value_double value_float value_int v_value reading wert valeur valor state");
    private static final List<String> QUALITIES = words(
            "opc_quality opcquality quality quality_detail q qc status_code statuscode status good is_good valid");
    private static final List<String> REMARKS = words("unit units uom unit_of_measurement engineering_units data_type"
            + " datatype description comment comments note notes remark remarks table result");
    private static final List<String> ENVELOPES = words("data payload body after");

    /** The hint of a path within a reading, such as {@code Value.Value} or {@code StatusCode.Symbol}. */
    public static Hint of(String path) {
        List<String> steps = steps(path);
        String last = steps.get(steps.size() - 1);
        if (steps.stream().anyMatch(QUALITIES::contains)) {
            return QUALITY;
        } else if (VALUES.contains(last)) {
            return steps.stream().allMatch(step -> VALUES.contains(step) || ENVELOPES.contains(step)) ? VALUE : NONE;
        }
        return TAGS.contains(last) ? TAG : REMARKS.contains(last) ? REMARK : NONE;
    }

    /** Among fields of this hint, the lowest rank counts. */
    public int rank(String path) {
        List<String> steps = steps(path);
        List<String> known = this == TAG ? TAGS : this == VALUE ? VALUES : this == QUALITY ? QUALITIES : List.of();
        int rank = known.indexOf(steps.get(steps.size() - 1));
        return rank < 0 ? known.size() : rank;
    }

    /** Whether the names are those of a table with a reading a row. */
    public static boolean areOfReadings(List<String> names) {
        List<Hint> hints = names.stream().map(Hint::of).toList();
        return hints.contains(TAG) && hints.contains(VALUE);
    }

    private static List<String> steps(String path) {
        return Arrays.stream(path.split("\\.", -1)).map(Names::words).toList();
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
