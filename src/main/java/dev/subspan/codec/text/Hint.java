package dev.subspan.codec.text;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** What a field's name suggests in a single reading: a tag, its value, and its quality. */
public enum Hint {
    TAG,
    VALUE,
    QUALITY,
    /** Describes a reading, as a unit does, and is never its tag. */
    REMARK,
    NONE;

    /** Those that name a sensor most surely come first. */
    private static final List<String> TAGS = words(
            "display_name tag_name tagname tag tag_path tagpath field"
                    + " metric metric_name entity_id variable variable_name var_name signal signal_name parameter sensor_name"
                    + " channel_name point_name item_name resource_name name channel point item item_id itemid node_id nodeid tag_id tagid"
                    + " tag_index statistic_id series_id property_id topic sensor key path address sensor_id id measurement alias");

    /** These may as well name a machine or a message. */
    private static final List<String> WEAK_TAGS =
            words("name channel point item sensor key address sensor_id id measurement");

    private static final List<String> VALUES = words("value val v values reading wert valeur valor payload state");

    /** These may as well be a voltage or a mode. */
    private static final List<String> WEAK_VALUES = words("v values state");

    private static final String TYPES =
            "(?:double|float|real|int|integer|long|num|numeric|number|bool|boolean|string|date)";
    private static final Pattern TYPED_VALUE =
            Pattern.compile("(?:" + TYPES + "|var|tag|v|mess)_?(?:value|val|wert)|value_?" + TYPES);
    private static final List<String> QUALITIES = words("opc_quality opcquality quality quality_detail q qc status_code"
            + " statuscode status good is_good success valid validity dataintegrity");
    private static final List<String> REMARKS = words("unit units uom unit_of_measurement engineering_units data_type"
            + " datatype description comment comments note notes remark remarks table result");
    private static final List<String> ENVELOPES = words("data payload body after");

    /** The hint of a path within a reading, such as {@code Value.Value} or {@code StatusCode.Symbol}. */
    public static Hint of(String path) {
        List<String> steps = steps(path);
        String last = steps.get(steps.size() - 1);
        if (steps.stream().anyMatch(QUALITIES::contains)) {
            return QUALITY;
        } else if (isValue(last)) {
            return steps.stream().allMatch(step -> isValue(step) || ENVELOPES.contains(step)) ? VALUE : NONE;
        }
        return TAGS.contains(last) ? TAG : REMARKS.contains(last) ? REMARK : NONE;
    }

    /** Among fields of this hint, the lowest rank counts. */
    public int rank(String path) {
        List<String> steps = steps(path);
        List<String> known = this == TAG ? TAGS : this == VALUE ? VALUES : this == QUALITY ? QUALITIES : List.of();
        int rank = known.indexOf(steps.get(steps.size() - 1));
        return rank >= 0 ? rank : this == VALUE ? 1 : known.size();
    }

    /** Whether the name of a tag or a value can hardly mean anything else. */
    public static boolean isSure(String path) {
        List<String> steps = steps(path);
        String last = steps.get(steps.size() - 1);
        return !WEAK_TAGS.contains(last) && !WEAK_VALUES.contains(last);
    }

    /** Whether a path ends as a value's does, such as {@code speed.value} in an object of readings. */
    public static boolean endsInValue(String path) {
        return isValue(Names.words(path.substring(path.lastIndexOf('.') + 1)));
    }

    /** Whether the names are those of a table with a reading a row. */
    public static boolean areOfReadings(List<String> names) {
        List<Hint> hints = names.stream().map(Hint::of).toList();
        return hints.contains(TAG) && hints.contains(VALUE);
    }

    private static boolean isValue(String words) {
        return VALUES.contains(words) || TYPED_VALUE.matcher(words).matches();
    }

    private static List<String> steps(String path) {
        return Arrays.stream(path.split("\\.", -1)).map(Names::words).toList();
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
