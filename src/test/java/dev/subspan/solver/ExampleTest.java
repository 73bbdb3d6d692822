package dev.subspan.solver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import example.FollowPump;
import example.TwoRegimes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The library's page shows each example and what it prints. */
class ExampleTest {

    @Test
    void aMatrix() throws IOException {
        assertThat(shownOutput("TwoRegimes", TwoRegimes::main).lines())
                .containsExactly("300 samples in 1 dimension", "100 samples in 1 dimension", "the lost flow was 360");
    }

    @Test
    void aStream() throws IOException {
        assertThat(shownOutput("FollowPump", FollowPump::main)).contains("row 410: OUTLIER 0", "BORN [1]");
    }

    private static String shownOutput(String name, Consumer<String[]> main) throws IOException {
        PrintStream before = System.out;
        var out = new ByteArrayOutputStream();
        try {
            System.setOut(new PrintStream(out, true, UTF_8));
            main.accept(new String[0]);
        } finally {
            System.setOut(before);
        }
        String source = Files.readString(Path.of("src/test/java/example", name + ".java"));
        String body = source.substring(source.indexOf("        Random random"), source.lastIndexOf("    }"));
        assertThat(Files.readString(Path.of("docs/library.md"))).contains(body.indent(-8), out.toString(UTF_8));
        return out.toString(UTF_8);
    }
}
