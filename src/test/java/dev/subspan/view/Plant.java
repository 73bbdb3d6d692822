package dev.subspan.view;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.service.Rig;
import dev.subspan.service.http.Http;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The real service on a real broker, and one browser tab, for the tests of one class. */
final class Plant implements BeforeAllCallback, AfterAllCallback {

    static final String TOKEN = "editor";
    static final String WHOLE = "from=" + Press.START + "&to=" + Press.END;

    Browser browser;

    private final String[] settings;
    private Rig rig;
    private Http http;

    Plant(String... settings) {
        this.settings = settings;
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        rig = new Rig(settings);
        browser = rig.own(new Browser());
        http = new Http(rig.start().httpPort()).with("Authorization", "Bearer " + TOKEN);
    }

    @Override
    public void afterAll(ExtensionContext context) throws Exception {
        if (rig != null) {
            rig.close();
        }
    }

    /** Returns once the history holds nearly all of it, so that no test sees its figures move. */
    void add(String machine, Press press) {
        rig.send(machine, press.records(0));
        eventually(() -> {
            JsonNode intervals = json(machine, "/segments?" + WHOLE).path("intervals");
            assertThat(intervals.path(intervals.size() - 1).path("end").asLong())
                    .isGreaterThan(Press.END - Press.HOUR / 30);
        });
    }

    void send(String stream, List<String> records) {
        rig.send(stream, records);
    }

    /** Runs the machine for as long again. */
    void continueWith(String machine, Press press) {
        rig.send(machine, press.records(Press.END - Press.START));
    }

    String text(String machine, String route) throws IOException, InterruptedException {
        return http.get("/api/streams/" + machine + route).text();
    }

    JsonNode json(String machine, String route) throws IOException, InterruptedException {
        return http.get("/api/streams/" + machine + route).json();
    }

    /** The interval of the history that holds this hour of the press's run. */
    JsonNode intervalAt(String machine, double hour) throws IOException, InterruptedException {
        return json(machine, "/segments?" + hours(hour, hour + 0.01)).at("/intervals/0");
    }

    List<String> names(String machine) throws IOException, InterruptedException {
        return json(machine, "").get("clusters").findValues("name").stream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .toList();
    }

    static long at(double hour) {
        return Press.START + Math.round(hour * Press.HOUR);
    }

    static String hours(double from, double to) {
        return "from=" + at(from) + "&to=" + at(to);
    }

    /** Loads the page afresh. */
    void open(String view) {
        browser.open(http.url() + "#" + view);
    }

    /** Moves within the tab, as a link does. */
    void go(String view) {
        browser.evaluate("location.hash = '" + view + "'");
    }

    void awaitSignal(String machine) {
        eventually(() -> {
            assertThat(browser.evaluate("document.title")).isEqualTo(machine + " · Subspan");
            assertThat(browser.texts("#signal[aria-busy=false] .axis")).hasSize(1);
        });
    }

    String address() {
        return String.valueOf(browser.evaluate("location.hash"));
    }
}
