package dev.subspan.view;

import static dev.subspan.view.Browser.eventually;
import static dev.subspan.view.Plant.WHOLE;
import static dev.subspan.view.Plant.at;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** Corrections made on the page, each on a machine of its own that the tab comes to from another. */
class CorrectionsTest {

    @RegisterExtension
    static final Plant PLANT = new Plant(
            "http.token=" + Plant.TOKEN,
            "http.viewer-token=viewer",
            "history.timezone=UTC",
            "fleets.line.match=line-.*");

    private final Browser browser = PLANT.browser;

    @BeforeAll
    static void runTheFirstMachine() {
        PLANT.add("first", Press.healthy(1));
    }

    @Test
    void aNameGoesToTheMachineOnShowAndIsUndone() throws Exception {
        visit("named", Press.healthy(2));
        name("named", 9, "idle");
        assertThat(PLANT.names("named")).containsExactly("idle");
        assertThat(PLANT.names("first")).isEmpty();
        browser.click("#undo");
        eventually(() -> assertThat(browser.texts(".card input")).containsOnly(""));
        assertThat(PLANT.names("named")).isEmpty();
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void anOldStretchTaughtUnderANameInUseChangesAlone() throws Exception {
        visit("old", Press.healthy(3));
        name("old", 9, "idle");
        name("old", 11, "heating");
        JsonNode before = usage("old");
        propose("old", 10.5, 11.5, "idle", "#teach");
        assertThat(browser.text("#comparison")).contains("This stretch", "idle", "heating");
        eventually(() -> assertThat(browser.texts("#comparison .typical")).hasSize(9));
        browser.screenshot("teach");
        assertThat(usage("old")).isEqualTo(before);
        confirm();
        assertThat(PLANT.intervalAt("old", 11).get("name").asText()).isEqualTo("idle");
        assertThat(PLANT.intervalAt("old", 19).get("name").asText()).isEqualTo("heating");
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void aFaultWithinAHealthyRegimeAloneGetsItsName() throws Exception {
        visit("jammed", Press.healthy(4));
        name("jammed", 14, "pressing");
        propose("jammed", 101, 102, "jam", "#teach");
        confirm();
        assertThat(PLANT.intervalAt("jammed", 101.5).get("name").asText()).isEqualTo("jam");
        assertThat(PLANT.intervalAt("jammed", 94).get("name").asText()).isEqualTo("pressing");
        eventually(() -> assertThat(browser.texts(".card input")).contains("jam", "pressing"));
    }

    @Test
    void aMergeIsShownByNameAndUndoneFromTheListOfEdits() throws Exception {
        visit("merged", Press.healthy(5));
        name("merged", 9, "idle");
        name("merged", 11, "heating");
        JsonNode before = usage("merged");
        browser.type("#absorbed", "heating");
        browser.type("#keeper", "idle");
        browser.click("#merge button");
        eventually(() -> assertThat(browser.text("#effect")).contains("heating", "idle"));
        eventually(() -> assertThat(browser.texts("#comparison .typical")).hasSize(6));
        assertThat(browser.text("#comparison")).containsPattern("2\\d h.* → (49|50) h");
        browser.screenshot("merge");
        confirm();
        assertThat(usage("merged")).hasSize(before.size() - 1);

        browser.click("[data-tab=edits]");
        eventually(() -> assertThat(browser.texts("#edits li")).hasSize(3));
        browser.click("#edits li:first-child button");
        confirm();
        eventually(() -> assertThat(browser.text("#edits .undone")).contains("heating", "undone"));
        assertThat(usage("merged")).isEqualTo(before);
        browser.screenshot("edits");
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void aWrongNameIsCorrectedByTeachingAgainAndARelabelTeachesNothing() throws Exception {
        visit("wrong", Press.healthy(6));
        propose("wrong", 13, 14, "cleaning", "#teach");
        confirm();
        propose("wrong", 13, 14, "trial", "#teach");
        confirm();
        assertThat(usage("wrong").findValuesAsText("name")).contains("trial").doesNotContain("cleaning");
        propose("wrong", 101, 102, "audit", "#relabel");
        confirm();
        eventually(() -> assertThat(browser.text("#signal-legend"))
                .contains("trial", "audit")
                .doesNotContain("cleaning"));
        assertThat(PLANT.names("wrong")).doesNotContain("audit");
    }

    @Test
    void aBaselineIsThePickedStretchAndOneActionEndsTheAlarmAfterARepair() throws Exception {
        visit("worn", Press.healthy(7));
        PLANT.go("stream=worn&tab=health&picked=" + at(0) + "_" + at(32) + "&" + WHOLE);
        browser.click("#use-as-baseline");
        eventually(() -> assertThat(browser.texts("dialog .levels b")).hasSize(3));
        assertThat(browser.text("dialog .levels label:has([value=normal]) > span"))
                .contains("Normal", "alarm");
        browser.click("dialog [value=high]");
        browser.screenshot("baseline");
        confirm();
        eventually(() -> assertThat(browser.text("#baseline-panel"))
                .contains("24 Oct 2025, 00:00:00 to 25 Oct 2025, 0", "of its own samples"));
        eventually(() -> assertThat(browser.text("#sensitivity h2")).endsWith("high"));

        PLANT.continueWith("worn", new Press(8, 0));
        eventually(() -> assertThat(browser.text("#alarm"))
                .containsPattern("since \\d+ Oct 2025")
                .containsPattern("vibration [\\d.]+, expected [\\d.]+"));
        browser.screenshot("alarm");
        browser.click("#to-fleet");
        eventually(() ->
                assertThat(browser.text("#fleet li:first-child")).contains("worn", "Departed", "since", "vibration"));
        browser.click("#fleet a");
        browser.click("#repaired");
        browser.fill("#repaired-at", "2025-10-28T08:00");
        confirm();
        eventually(() -> assertThat(browser.texts("#alarm")).isEmpty());
        assertThat(PLANT.json("first", "/baseline").get("baseline").asBoolean()).isFalse();
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void aWornMachineStandsOutFromItsPeersWithNoBaseline() {
        for (int peer = 1; peer <= 4; peer++) {
            PLANT.add("line-" + peer, Press.healthy(10 + peer));
        }
        visit("line-5", new Press(15, 0));
        browser.click("[data-tab=health]");
        eventually(() -> assertThat(browser.text("#peers")).contains("Unlike its 4 peers", "vibration"));
        assertThat(browser.text("#peers li:first-child b")).contains("line-5");
        browser.screenshot("peers");
        browser.click("#peers a");
        eventually(() -> assertThat(browser.text("#peers h2")).isEqualTo("Like its 4 peers"));
    }

    @Test
    void aViewerSeesNoEditingControls() throws Exception {
        visit("viewed", Press.healthy(9));
        name("viewed", 9, "idle");
        logIn("viewer");
        PLANT.go("stream=viewed&picked=" + at(1) + "_" + at(2) + "&" + WHOLE);
        eventually(() -> assertThat(browser.text("#cards")).contains("idle"));
        eventually(() -> assertThat(browser.texts("#stretch button")).containsExactly("Zoom in", "×"));
        assertThat(browser.texts(".card input, #lesson, #merge")).isEmpty();
        browser.click("[data-tab=health]");
        eventually(() -> assertThat(browser.text("#baseline-panel")).contains("No baseline"));
        assertThat(browser.texts("#baseline, #use-as-baseline")).isEmpty();
        browser.click("[data-tab=edits]");
        eventually(() -> assertThat(browser.text("#edits")).contains("idle").doesNotContain("Undo"));
        browser.click("[data-tab=model]");
        eventually(() -> assertThat(browser.texts("#timeline")).hasSize(1));
        assertThat(browser.texts("main button")).isEmpty();
    }

    private void logIn(String token) {
        PLANT.open("stream=first");
        browser.evaluate("sessionStorage.clear()");
        browser.type("#token", token, Keys.ENTER);
        PLANT.awaitSignal("first");
        browser.consoleErrors();
    }

    private void visit(String machine, Press press) {
        PLANT.add(machine, press);
        logIn(Plant.TOKEN);
        PLANT.go("stream=" + machine + "&" + WHOLE);
        PLANT.awaitSignal(machine);
    }

    /** Names the regime that the machine was in at this hour. */
    private void name(String machine, double hour, String name) throws Exception {
        browser.type(".card[data-id='" + PLANT.intervalAt(machine, hour).get("cluster") + "'] input", name, Keys.ENTER);
        eventually(() -> assertThat(browser.text("#toast")).contains(name));
        eventually(() -> assertThat(browser.text("#keeper")).contains(name));
    }

    private void propose(String machine, double from, double to, String name, String button) {
        PLANT.go("stream=" + machine + "&picked=" + at(from) + "_" + at(to) + "&" + WHOLE);
        browser.type("#lesson", name);
        browser.click(button);
        eventually(() -> assertThat(browser.text("#effect"))
                .as(() -> browser.text("dialog"))
                .contains(name));
    }

    private void confirm() {
        browser.click("#confirm:enabled");
        eventually(() -> assertThat(browser.texts("dialog")).isEmpty());
    }

    private static JsonNode usage(String machine) throws Exception {
        return PLANT.json(machine, "/usage?" + Plant.hours(0, 96)).get("regimes");
    }
}
