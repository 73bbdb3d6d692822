package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.config.LogSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {

    @ParameterizedTest
    @ValueSource(strings = {"demo", "serve", "send", "replay", "segment", "cluster"})
    void eachCommandIsListedAndHasExamples(String command) {
        assertThat(Outcome.run("--help").lines()).anyMatch(line -> line.startsWith("  " + command + " "));
        assertThat(Outcome.run(command, "--help").lines())
                .contains("Examples:")
                .anyMatch(line -> line.contains("subspan " + command));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            repaly x                       | did you mean replay?
            replay                         | 'FILE'
            replay x --lable-column a      | did you mean --label-column?
            replay x --k -1                | --k: model.k must be a whole number from 0
            replay x --preset sonar        | one of sensors, tracking, images, genes
            replay x --set model.sede=1    | did you mean model.seed?
            replay x --config absent.yaml  | cannot read absent.yaml: no such file
            replay absent.csv              | cannot read absent.csv: no such file
            replay src                     | cannot read src: it is a directory
            replay -                       | standard input holds no rows
            replay x --report absent/r.html | cannot write absent/r.html: no such directory
            replay x --freeze              | --freeze needs --model
            send x --rate 0                | --rate must be above 0
            send absent.csv                | cannot read absent.csv
            """)
    void badUsageGetsOneLine(String args, String message) {
        Outcome outcome = Outcome.run((Object[]) args.split(" "));
        assertThat(outcome.refusal()).contains(message);
        assertThat(outcome.out()).isEmpty();
    }

    @Test
    void withoutACommandItListsThem() {
        assertThat(Outcome.run().refusal()).contains("name a command: demo, example, serve, send");
    }

    @Test
    void messagesAreJsonWhenLogsAre() throws IOException {
        Outcome outcome = Outcome.run("replay", "no\"such\nfile", "--set", "log.format=json");
        JsonNode line = new ObjectMapper().readTree(outcome.err());
        assertThat(outcome.err()).hasLineCount(1);
        assertThat(line.get("level").asText()).isEqualTo("ERROR");
        assertThat(line.get("message").asText()).startsWith("cannot read no\"such\nfile");
    }

    @Test
    void aLoggedMessageCannotStartALine() throws IOException {
        var logger = new LoggerContext().getLogger("a.b");
        var event = new LoggingEvent("", logger, Level.WARN, "key {}", new IOException("x\ny"), new Object[] {"1\n2"});
        String json = new LogLayout(LogSettings.Format.JSON).doLayout(event);
        assertThat(json).hasLineCount(1);
        assertThat(new ObjectMapper().readTree(json).get("exception").asText()).contains("x\ny");
        assertThat(new LogLayout(LogSettings.Format.TEXT)
                        .doLayout(event)
                        .lines()
                        .filter(line -> !line.startsWith("    ")))
                .singleElement()
                .asString()
                .endsWith("WARN  key 1\\n2");
    }

    @Test
    void theBarMakesWayForAMessage() {
        PrintStream old = System.err;
        var err = new ByteArrayOutputStream();
        System.setErr(new PrintStream(err, true, UTF_8));
        Messages.use(LogSettings.Format.TEXT);
        try (ProgressBar bar = new ProgressBar(true)) {
            bar.step("5 rows", 0.5);
            Messages.say("note");
        } finally {
            System.setErr(old);
        }
        assertThat(err.toString(UTF_8))
                .isEqualToNormalizingNewlines("\r\033[K[############------------]  50% 5 rows\r\033[Ksubspan: note\n");
    }
}
