package dev.subspan.deploy;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.Tools;
import dev.subspan.sim.Pump;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.NodeList;

/** Runs after {@code mvn package}, on what that made. */
class PackagesIT {

    @TempDir
    Path directory;

    @Test
    void theArchiveRunsClusterAndTheDemoFromAnywhereThroughALink() throws Exception {
        Path unpacked = Files.createDirectory(directory.resolve("a place with spaces"));
        Tools.output(new ProcessBuilder(
                "tar", "-xzf", archive().toString(), "-C", unpacked.toString(), "--strip-components=1"));
        Path link = Files.createSymbolicLink(directory.resolve("subspan"), unpacked.resolve("bin/subspan"));
        Files.write(directory.resolve("pump.csv"), pumpRows());

        String clusters = Tools.output(command(link, "cluster pump.csv --k 4 --report pump.html"));
        assertThat(clusters).startsWith("row,cluster,status,score").hasLineCount(201);
        assertThat(directory.resolve("pump.html")).content().contains("lib/d3.js", "speed_rpm");

        try (Child demo = Child.start(directory, command(link, "demo --kafka-port 0 --http-port 0"))) {
            eventually(() -> assertThat(demo.output()).contains("regime 0 born"));
            assertThat(demo.terminate(60)).isZero();
        }
    }

    @Test
    void theLibrarysUsersInheritOnlyTheMatrixLibraries() throws Exception {
        String inherited = "/project/dependencies/dependency[not(optional='true' or scope='test')]/groupId";
        NodeList groups = (NodeList) XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        inherited,
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(new File("pom.xml")),
                        XPathConstants.NODESET);
        assertThat(IntStream.range(0, groups.getLength())
                        .mapToObj(i -> groups.item(i).getTextContent()))
                .containsOnly("org.ojalgo", "net.sf.geographiclib", "org.bytedeco", "org.jspecify");
    }

    private static Path archive() throws Exception {
        try (Stream<Path> files = Files.list(Path.of("target").toAbsolutePath())) {
            return files.filter(file -> file.toString().endsWith(".tar.gz"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** Every twentieth sample, so that a short file holds all four states. */
    private static List<String> pumpRows() {
        Pump pump = Pump.healthy(1);
        List<double[]> samples = Stream.generate(pump::next).limit(4000).toList();
        Stream<String> rows = IntStream.range(0, 200)
                .mapToObj(row -> Arrays.stream(samples.get(20 * row))
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(",")));
        return Stream.concat(Stream.of(String.join(",", Pump.CHANNELS)), rows).toList();
    }

    private ProcessBuilder command(Path program, String arguments) {
        ProcessBuilder command = new ProcessBuilder(program.toString()).directory(directory.toFile());
        command.command().addAll(List.of(arguments.split(" ")));
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + directory);
        return command;
    }
}
