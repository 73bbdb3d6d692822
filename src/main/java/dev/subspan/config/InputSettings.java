package dev.subspan.config;

import java.net.URI;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** How records, and the columns of files, become samples. */
public final class InputSettings {

    /** The forms of a record. */
    public enum Format {
        AUTO,
        JSON,
        SENML,
        INFLUX,
        CSV,
        MOT,
        SHDR,
        AVRO,
        FLOAT32,
        FLOAT64,
        PROTOBUF,
        JSON_SCHEMA,
        SPARKPLUG;

        public boolean isBinary() {
            return compareTo(AVRO) >= 0;
        }
    }

    /** The order of bytes in a packed number. */
    public enum Endian {
        LITTLE,
        BIG
    }

    /** Whether rows are joined into instants. */
    public enum Join {
        AUTO,
        YES,
        NO
    }

    /** What becomes of clocks and counters. */
    public enum Counting {
        DROP,
        RATE,
        KEEP
    }

    public static final Setting<Format> FORMAT = Setting.choice(
            "input.format",
            Format.AUTO,
            "The form of each record. `auto` recognises all but packed floats, record by record.");
    public static final Setting<Endian> BYTE_ORDER =
            Setting.choice("input.byte-order", Endian.LITTLE, "The byte order of `float32` and `float64` records.");
    public static final Setting<List<String>> INCLUDE = Setting.list(
            "input.include",
            "",
            "The only fields or columns that are channels (`--columns`). `*` stands for any text. Empty means all numbers.");
    public static final Setting<List<String>> EXCLUDE = Setting.list(
            "input.exclude",
            "",
            "Fields or columns that are not channels (`--ignore-columns`). `*` stands for any text.");
    public static final Setting<String> LABEL_FIELD = Setting.text(
            "input.label-field", "", "The field or column with the true class (`--label-column`). No solver sees it.");
    public static final Setting<String> STREAM_FIELD = Setting.text(
            "input.stream-field",
            "",
            "The field, tag or column that names the stream, in place of the record's key. Several, with commas between, are joined by `/`.");
    public static final Setting<String> TIME_FIELD = Setting.text(
            "input.time-field",
            "",
            "The field or column with the time, where its name is not a usual one. A date and a time of day in two are given with a comma between.");
    public static final Setting<TimeFormat> TIME_FORMAT = Setting.of(
            "input.time-format",
            "auto, dmy, mdy, excel, or a pattern such as dd/MM/yyyy HH:mm:ss or %d/%m/%Y %H:%M:%S",
            "auto",
            "How times are written (`--time-format`). `dmy` and `mdy` say whether the day or the month comes first, and `excel` takes numbers for serial dates.",
            TimeFormat::parse);

    public static final Setting<Optional<ZoneId>> TIMEZONE = Setting.of(
            "input.timezone",
            "a zone such as Europe/Berlin, or an offset such as +01:00",
            "",
            "The zone of times that name none (`--timezone`). Empty means UTC.",
            InputSettings::zone);

    public static final Setting<List<String>> ANGLES = Setting.list(
            "input.angles",
            "",
            "The only channels that wrap at 360° or 2π (`--angles`), or `none`. Found from the data and the names by default.");

    public static final Setting<List<String>> SIGNED = Setting.list(
            "input.signed",
            "",
            "The only channels whose negative values come as unsigned 16-bit or 32-bit numbers, or `none`. Found from the data by default.");

    public static final Setting<String> ID_FIELD =
            Setting.text("input.id-field", "", "The field with the sample's id, where it is not `id`.");
    public static final Setting<Join> JOIN = Setting.choice(
            "input.join", Join.AUTO, "Whether rows are readings to be joined by time into instants (`--join`).");
    public static final Setting<List<String>> TAG_FIELD = Setting.list(
            "input.tag-field",
            "",
            "The fields or columns that name each reading's sensor (`--tag-column`). Found from the data by default.");
    public static final Setting<Optional<Duration>> INTERVAL =
            optionalTime("input.interval", "auto", "1ms", "The width of an instant, such as `1s` (`--interval`).");
    public static final Setting<Optional<Duration>> HOLD = optionalTime(
            "input.hold",
            "forever",
            "0s",
            "How long a channel that is not reported keeps its last value before it counts as missing (`--hold`).");
    public static final Setting<Counting> COUNTERS = Setting.choice(
            "input.counters",
            Counting.DROP,
            "What becomes of channels that behave as clocks or counters (`--counters`). `rate` takes the rise a second.");
    public static final Setting<List<String>> MISSING = Setting.list(
            "input.missing", "", "More values that mean missing (`--missing`), such as `-9999` or `offline`.");
    public static final Setting<List<String>> CSV_COLUMNS = Setting.list(
            "input.csv-columns",
            "",
            "The names of the cells of CSV records, in order. Empty means that position names them.");
    public static final Setting<Integer> MAX_RECORD_BYTES = Setting.integer(
            "input.max-record-bytes", 4 << 20, 64, 1 << 28, "The largest record, and the longest line of a file.");
    public static final Setting<Integer> MAX_CHANNELS =
            Setting.integer("input.max-channels", 100_000, 1, 10_000_000, "The most fields or columns in a sample.");
    public static final Setting<String> REGISTRY_URL = Setting.of(
            "input.registry.url",
            "an http or https URL without a password",
            "",
            "The schema registry, for Avro and Protobuf records.",
            InputSettings::url);
    public static final Setting<String> REGISTRY_CREDENTIALS = Setting.text(
                    "input.registry.credentials", "", "`USER:PASSWORD` for the schema registry.")
            .asSecret();
    public static final Setting<String> REGISTRY_CONTEXT = Setting.text(
            "input.registry.context",
            "",
            "The registry's context. Empty means the one that has the topic's subject, or else the default.");
    public static final Setting<Duration> REGISTRY_TIMEOUT =
            Setting.duration("input.registry.timeout", "5s", "10ms", "1m", "How long to wait for the schema registry.");

    private InputSettings() {}

    /** Whether a field or column names each row's stream. */
    public static boolean hasStreams(Settings settings) {
        return !settings.get(STREAM_FIELD).isBlank();
    }

    private static Setting<Optional<Duration>> optionalTime(String name, String none, String min, String description) {
        return Setting.of(
                name,
                none + ", or a time from " + min + " to 365d",
                none,
                description,
                text -> text.equalsIgnoreCase(none)
                        ? Optional.empty()
                        : Optional.of(Values.duration(text, min, "365d")));
    }

    private static String url(String text) {
        if (!text.isEmpty()) {
            URI uri = URI.create(text);
            Values.require(text.matches("(?i)https?://.+") && uri.getHost() != null && uri.getUserInfo() == null);
        }
        return text;
    }

    private static Optional<ZoneId> zone(String text) {
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(ZoneId.of(text));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
