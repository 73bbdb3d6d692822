package dev.subspan.cli;

import static dev.subspan.cli.Machines.agreement;
import static dev.subspan.cli.Machines.column;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuidedTest {
    private static final String ONE = Machines.file(2400, 0);

    @TempDir
    Path folder;

    @Test
    void taughtNamesComeBackOnLaterVisits() {
        Outcome outcome = Machines.run("replay", ONE, "--teach-column", "lesson");
        assertThat(outcome.lines().get(0)).isEqualTo("row,cluster,status,score,name,timestamp,blame");
        assertThat(agreement(
                        column(outcome.lines(), "name").subList(1200, 2400),
                        column(ONE.lines().toList(), "truth").subList(1200, 2400)))
                .isGreaterThan(0.95);
        assertThat(Machines.run("replay", ONE, "--teach-column", "lesson", "--label-column", "truth")
                        .lines())
                .isEqualTo(outcome.lines());
    }

    @Test
    void aRowsOwnCellIsUsedOnlyAfterItIsAnswered() {
        List<String> names =
                column(Machines.run("replay", ONE, "--teach-column", "lesson").lines(), "name");
        assertThat(names.subList(0, Machines.BOUT + 1)).doesNotContain("pumping");
        assertThat(names.subList(Machines.BOUT, 2 * Machines.BOUT)).contains("pumping");
    }

    @Test
    void aNameThatComesDuringWarmUpIsKept() {
        String file = Machines.file(300, 0).replace("idle,idle", "idle,").replaceFirst("idle,,", "idle,rest,");
        assertThat(column(
                                Machines.run("replay", file, "--teach-column", "lesson")
                                        .lines(),
                                "name")
                        .subList(60, 300))
                .containsOnly("rest");
    }

    @Test
    void theSummaryTellsWhatSetsEachRegimeApartAndOutliersAreBlamed() {
        Outcome outcome = Machines.run(
                "replay", ONE + (Machines.START + 2_400_000) + ",m0,,,20,90,28\n", "--teach-column", "lesson");
        assertThat(outcome.err()).containsPattern("regime \\d+ 'pumping': 3\\d%; heat high \\(2[78][.\\d]*\\)");
        assertThat(outcome.lines().get(2401)).contains("outlier").endsWith(",heat");
    }

    @Test
    void aFleetsModelNamesANewMachineFromItsFirstSample() {
        Path model = folder.resolve("fleet.model");
        Outcome learned = Machines.run(
                "replay",
                Machines.file(1600, 0, 1),
                "--stream-column",
                "machine",
                "--teach-column",
                "lesson",
                "--save-model",
                model);
        assertThat(learned.err()).contains("the saved model, of 2 streams");
        String other = Machines.file(2400, 5);
        List<String> names = column(
                Machines.run("replay", other, "--set", "model.template=" + model)
                        .lines(),
                "name");
        assertThat(names.get(0)).isEqualTo("cleaning");
        assertThat(agreement(names, column(other.lines().toList(), "truth"))).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @ValueSource(strings = {"segment", "cluster"})
    void aSolvedFileIsATemplateUnderTheIdsThatItPrinted(String command) {
        Path model = folder.resolve("fleet.model");
        List<String> ids = column(
                Machines.run(command, Machines.file(1200, 0), "--save-model", model)
                        .lines(),
                "cluster");
        Outcome other = Machines.run("replay", Machines.file(1200, 3), "--set", "model.template=" + model);
        assertThat(agreement(column(other.lines(), "cluster"), ids)).isGreaterThan(0.95);
    }

    @Test
    void rowsAfterTheBaselineGetADepartureAndASavedModelKeepsIt() {
        Path model = folder.resolve("m");
        List<String> departures = column(
                Machines.run("replay", ONE, "--baseline-rows", 1800, "--save-model", model)
                        .lines(),
                "departure");
        assertThat(departures.subList(0, 1800)).containsOnly("");
        assertThat(departures.subList(1800, 2400)).allMatch(cell -> Double.parseDouble(cell) <= 1);
        String hot = Machines.file(300, 0).replaceAll("(?m),(\\d\\d\\.\\d+,[\\d.]+)$", ",1$1");
        Outcome later = Machines.run("replay", hot, "--model", model, "--freeze");
        assertThat(column(later.lines(), "departure").subList(10, 300)).allMatch(cell -> Double.parseDouble(cell) > 1);
        assertThat(later.err()).containsPattern("departed after \\d+ samples; heat 1[12]\\d.*, expected (19|20)");
        assertThat(Machines.run("replay", ONE, "--baseline-rows", 20).err())
                .contains("--baseline-rows 20", "at least 64");
    }

    @Test
    void whatCannotBeDoneIsRefused() {
        Path empty = folder.resolve("empty.model");
        Machines.run("replay", Machines.file(5, 0), "--save-model", empty).lines();
        assertThat(Machines.run("replay", ONE, "--set", "model.template=" + empty)
                        .err())
                .contains("cannot use the template", "no regimes yet");
        assertThat(Machines.run("replay", ONE, "--teach-column", "absent").refusal())
                .contains("absent");
        assertThat(Machines.run("replay", ONE, "--baseline-rows", 0).refusal()).contains("at least 1");
    }
}
