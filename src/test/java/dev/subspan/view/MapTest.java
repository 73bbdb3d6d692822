package dev.subspan.view;

import static dev.subspan.engine.groups.LabelledScene.START;
import static dev.subspan.view.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.subspan.cli.Commands;
import dev.subspan.codec.record.RecordEncoder;
import dev.subspan.engine.groups.Travellers;
import dev.subspan.engine.position.Position;
import dev.subspan.sim.Vehicle;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The tracks of the movement and groups presets, on the dashboard and in a report. */
class MapTest {

    @RegisterExtension
    static final Plant PLANT = new Plant(
            "history.timezone=UTC",
            "fleets.vans.match=van",
            "fleets.vans.model.preset=movement",
            "fleets.roads.match=road",
            "fleets.roads.model.preset=groups");

    private static final String FIX = "{\"timestamp\":%s,\"lat\":%s,\"lon\":%s}";

    private final Browser browser = PLANT.browser;

    @AfterEach
    void itFitsAPhoneAndNothingFailed() {
        browser.resize(360);
        eventually(() -> assertThat(browser.evaluate("document.documentElement.scrollWidth"))
                .isEqualTo(360L));
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void aVansTrackHasItsRegimesColoursAndFollowsTheTimeAxis(@TempDir Path folder) {
        var van = new Vehicle(Vehicle.VAN, new Position(9.7, 52.4, true), 3);
        PLANT.send(
                "van",
                IntStream.range(0, 2400)
                        .mapToObj(row -> fix(START + 5000L * row, van.next()))
                        .toList());
        PLANT.open("stream=van&from=" + START + "&to=" + (START + 9_000_000));
        eventually(() -> {
            assertThat(browser.texts("#signal-legend .regime")).hasSizeGreaterThanOrEqualTo(3);
            assertThat(attributes("#map .whole path:not([data-cluster='-1'])", "stroke"))
                    .containsExactlyInAnyOrderElementsOf(attributes("#signal .regimes .bands path", "fill"));
            assertThat(browser.texts("#map .stop")).isNotEmpty();
        });
        assertThat(browser.text("#signal .channel h3")).startsWith("ground_speed");
        eventually(() -> assertThat(browser.text(".card .typical")).startsWith("Typical ground_speed"));

        List<String> atEnd = attributes("#map .present path", "transform");
        browser.type("#signal", Keys.HOME);
        eventually(() -> assertThat(attributes("#map .present path", "transform"))
                .hasSize(1)
                .isNotEqualTo(atEnd));
        browser.drag("#signal", 0.3, 0.4);
        eventually(() -> assertThat(browser.texts("#map .picked path")).isNotEmpty());
        shoot("van");
        double whole = metresInAPixel();
        browser.click("#zoom-in");
        eventually(() -> assertThat(metresInAPixel()).isLessThan(whole / 1.5));

        browser.saveDownloadsIn(folder);
        browser.click("#exports summary");
        browser.click("#geojson");
        eventually(() ->
                assertThat(folder.resolve("van-segments.geojson")).content().contains("FeatureCollection"));
    }

    @Test
    void aScenesGroupsAreDrawnReadOutAndNamed() {
        var encoder = new RecordEncoder();
        PLANT.send(
                "road",
                Travellers.CONVOYS.scene(1).points().stream()
                        .map(point -> new String(encoder.encode("", point), UTF_8))
                        .toList());
        PLANT.open("stream=road");
        eventually(() -> assertThat(browser.texts("#groups .members")).contains("0-0, 0-1"));
        eventually(() -> assertThat(browser.texts("#map .present path")).hasSize(27));
        assertThat(attributes("#map .whole path:not([data-cluster='-1'])", "data-cluster"))
                .containsAll(attributes("#signal .stays g", "data-cluster"));
        assertThat(browser.text("#events")).contains("formed", "move as one");

        browser.type("#groups tr:last-child input", "<b>relief</b>", Keys.ENTER);
        eventually(() -> assertThat(PLANT.names("road")).containsExactly("<b>relief</b>"));
        eventually(() -> assertThat(browser.text("#signal .stays")).contains("<b>relief</b>"));
        browser.type("#signal", Keys.END, Keys.ARROW_LEFT.toString().repeat(10));
        eventually(() -> assertThat(browser.text("#signal-readout")).containsPattern("\\(.+\\).* alone\\.$"));
        shoot("road");
    }

    /** It goes 10 km east in a line, over the date line, with one fix at 0,0 and one far off. */
    @ParameterizedTest
    @ValueSource(ints = {1000, 10_000})
    void aReportsScaleBarIsTrueWhateverTheFaultsAndThinning(int rows, @TempDir Path folder) throws IOException {
        Position start = new Position(179.9, 60, true);
        List<String> lines = new ArrayList<>();
        for (int row = 0; row <= rows; row++) {
            Position fix = start.moved(10_000.0 * row / rows, row == 702 ? 900_000 : 0);
            lines.add(fix(START + 1000L * row, row == 302 ? new Position(0, 0, true) : fix));
        }
        report(Files.write(folder.resolve("ship.jsonl"), lines), "movement");
        eventually(() -> assertThat(browser.text("#scale-bar text")).isEqualTo("2 km"));
        assertThat(width("#map .whole") * metresInAPixel()).isCloseTo(10_000, withinPercentage(1));
        assertThat(width("#map .whole")).isGreaterThan(0.9 * width("#map svg .lane"));
    }

    @Test
    void aScenesReportShowsWhoIsThereAtThePointedTime(@TempDir Path folder) throws IOException {
        List<String> lines = new ArrayList<>(List.of("timestamp,track,x,y"));
        for (int second = 0; second < 100; second++) {
            lines.add((START + 1000L * second) + ",ann," + second + ",0");
            lines.add((START + 1000L * second) + ",bob," + second + "," + (1 + Math.max(0, second - 60)));
        }
        report(Files.write(folder.resolve("yard.csv"), lines), "groups");
        browser.type("#signal", Keys.HOME, Keys.ARROW_RIGHT.toString().repeat(25));
        eventually(() -> assertThat(browser.text("#signal-readout")).endsWith("06:00:49: Group 2 (ann, bob)."));
        assertThat(attributes("#map .present path", "data-cluster")).containsExactly("2", "2");
        assertThat(browser.text("#scale-bar text")).isEqualTo("20 units of x and y");
        browser.type("#signal", Keys.END);
        eventually(() -> assertThat(browser.text("#signal-readout")).endsWith("06:01:39: 2 alone."));
        browser.tap("#map .whole path[data-cluster='2']");
        eventually(() -> assertThat(browser.text("#signal-readout")).contains("06:00:3", "Group 2"));
    }

    private static String fix(long time, Position position) {
        return FIX.formatted(time, position.y(), position.x());
    }

    private void report(Path file, String preset) {
        Path page = file.resolveSibling("report.html");
        var usual = System.out;
        try (var discarded = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8)) {
            System.setOut(discarded);
            assertThat(Commands.run("replay", "" + file, "--preset", preset, "--report", "" + page))
                    .isZero();
        } finally {
            System.setOut(usual);
        }
        browser.open(page.toUri().toString());
        eventually(() -> assertThat(browser.texts("#scale-bar")).hasSize(1));
        assertThat(browser.evaluate("performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
    }

    private void shoot(String name) {
        browser.screenshot(name);
        browser.resize(390);
        eventually(() -> assertThat(width("#map svg .lane")).isLessThan(390));
        browser.screenshot(name + "-phone");
        browser.resize(1360);
        eventually(() -> assertThat(width("#map svg .lane")).isGreaterThan(390));
    }

    private double metresInAPixel() {
        String[] label = browser.text("#scale-bar text").split(" ", -1);
        return Double.parseDouble(label[0]) * (label[1].equals("km") ? 1000 : 1) / width("#scale-bar path");
    }

    private double width(String selector) {
        return ((Number) browser.evaluate("document.querySelector(\"" + selector + "\").getBBox().width"))
                .doubleValue();
    }

    private List<String> attributes(String selector, String name) {
        Object values = browser.evaluate(
                "[...document.querySelectorAll(\"" + selector + "\")].map(e => e.getAttribute('" + name + "'))");
        return ((List<?>) values).stream().map(String::valueOf).toList();
    }
}
