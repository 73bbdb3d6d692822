package dev.subspan.solver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import example.TwoRegimes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ExampleTest {

    @Test
    void theLibraryPageShowsTheExampleAndWhatItPrints() throws IOException {
        PrintStream before = System.out;
        var out = new ByteArrayOutputStream();
        try {
            System.setOut(new PrintStream(out, true, UTF_8));
            TwoRegimes.main(new String[0]);
        } finally {
            System.setOut(before);
        }
        String source = Files.readString(Path.of("src/test/java/example/TwoRegimes.java"));
        String body = source.substring(source.indexOf("        Random random"), source.lastIndexOf("    }"));
        assertThat(out.toString(UTF_8).lines())
                .containsExactly("300 samples in 1 dimension", "100 samples in 1 dimension", "the lost flow was 360");
        assertThat(Files.readString(Path.of("docs/library.md"))).contains(body.indent(-8), out.toString(UTF_8));
    }
}
