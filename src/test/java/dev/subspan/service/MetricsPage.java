package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Holds docs/metrics.md to a real scrape. */
final class MetricsPage {

    private MetricsPage() {}

    static void assertDocuments(String scrape) throws IOException {
        List<String> names = scrape.lines()
                .filter(line -> line.startsWith("# TYPE "))
                .map(line -> line.split(" ")[2])
                .toList();
        assertThat(names).allMatch(name -> name.startsWith("subspan_"));
        List<String> documented = Pattern.compile("(?m)^\\| `(subspan_\\w+)`")
                .matcher(Files.readString(Path.of("docs", "metrics.md")))
                .results()
                .map(row -> row.group(1))
                .toList();
        assertThat(names.stream().filter(name -> !name.matches("subspan_(jvm|process|system)_.*|.*_max")))
                .containsExactlyInAnyOrderElementsOf(documented);
    }
}
