package dev.subspan.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.file.FileChecks;
import dev.subspan.codec.record.RecordChecks;
import dev.subspan.codec.text.Coordinates;
import dev.subspan.codec.text.TimeReader;
import dev.subspan.codec.text.WrittenTime;
import dev.subspan.config.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever is done to a good record or file, it gives good rows or a refusal in one line. */
class DamagedInputTest {

    private static final String SYNTAX = "\"',;:=\\ \t\r\n#{}[]().-+e0123456789iN\0\u00ff";
    private static final List<String> RECORDS = examples("record/records.txt");
    private static final List<String> FILES = examples("file/files.txt");
    private static final List<String> ARRAYS =
            List.of(array("f8"), array("fortran_i8"), array("cube"), array("version2"));
    private static final List<String> WORDED = List.of(
            "2026-12-21T10:46:40.5+18:00",
            "Mon Dec 21 11:46:40 CET 2026",
            "12/21/26 10:46:40 AM -05",
            "21.12.2026 24.00.00",
            "44\u00b006'05.1\"N",
            "W 63 30.5");
    private static final List<String> AVRO = List.of("\2a\2\2\4\0\6\2\0", "\0\0\2\1abc\0\0\0\0\0\0");

    private static final List<String> PROTOBUF = RecordChecks.protobufExamples().stream()
            .map(bytes -> new String(bytes, ISO_8859_1))
            .toList();

    @Property(seed = "1", tries = 5000)
    void records(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] record = damaged(RECORDS, random);
        RecordChecks.json(record);
        RecordChecks.influx(record);
        RecordChecks.csv(record);
        RecordChecks.avro(damaged(AVRO, random));
        RecordChecks.protobuf(damaged(PROTOBUF, random));
        RecordChecks.sparkplug(damaged(PROTOBUF, random));
    }

    @Property(seed = "2", tries = 4000)
    void files(@ForAll long seed) {
        Random random = new Random(seed);
        FileChecks.file(damaged(FILES, random));
        FileChecks.npy(damaged(ARRAYS, random));
    }

    @Property(seed = "3", tries = 5000)
    void timesAndCoordinates(@ForAll long seed) {
        String text = new String(damaged(WORDED, new Random(seed)), ISO_8859_1).substring(1);
        Long time = new TimeReader(Settings.of("input.timezone=Europe/Berlin")).read(text);
        assertThat(WrittenTime.isPlainlyOne(text)
                        && time == null
                        && !WrittenTime.of(text).isAmbiguous())
                .as(text)
                .isFalse();
        assertThat(Math.abs(Coordinates.read(text)) > 180).as(text).isFalse();
    }

    private static byte[] damaged(List<String> examples, Random random) {
        StringBuilder text = new StringBuilder(examples.get(random.nextInt(examples.size())));
        for (int edits = random.nextInt(4); edits >= 0 && !text.isEmpty(); edits--) {
            int from = random.nextInt(text.length());
            int to = Math.min(text.length(), from + 1 + random.nextInt(6));
            switch (random.nextInt(5)) {
                case 0 -> text.delete(from, to);
                case 1 -> text.insert(random.nextInt(text.length()), text.substring(from, to));
                case 2 -> text.setCharAt(from, (char) random.nextInt(256));
                case 3 -> text.setLength(to);
                default -> text.insert(from, SYNTAX.charAt(random.nextInt(SYNTAX.length())));
            }
        }
        return text.insert(0, (char) random.nextInt(120)).toString().getBytes(ISO_8859_1);
    }

    private static List<String> examples(String resource) {
        return new String(read(resource), UTF_8)
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(line -> line.split(" => ")[1].replace('¶', '\n').replace('→', '\t'))
                .toList();
    }

    private static String array(String name) {
        return new String(read("file/" + name + ".npy"), ISO_8859_1).substring("xNUMPY".length());
    }

    private static byte[] read(String resource) {
        try (var in = DamagedInputTest.class.getResourceAsStream(resource)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
