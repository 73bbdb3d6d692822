package dev.subspan.service.edits;

import static dev.subspan.service.edits.EditedStream.FAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.ModelView;
import dev.subspan.solver.Preset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EditorTest {

    private final EditedStream stream = new EditedStream();

    @Test
    void aFaultWithinAHealthyRegimeGetsTheNameAloneAndIsKnownAgain() {
        stream.run(1, 700, 0, 1200, FAULT, 200, 0, 900, 1, 700);
        Map<String, Long> before = stream.usage();
        byte[] model = ModelFile.encode(stream.model.state());
        assertThat(stream.preview(Request.teach("fault", 1_900_000, 2_100_000)).cluster())
                .isNull();
        assertThat(ModelFile.encode(stream.model.state())).isEqualTo(model);
        Effect taught = stream.teach("fault", 1900, 2100);
        assertThat(taught.learned()).isTrue();
        assertThat(taught.changedMillis()).isEqualTo(200_000);
        assertThat(stream.usage()).containsEntry("fault", 200L);
        assertThat(stream.run(0, 1000, FAULT, 200).name()).isEqualTo("fault");
        assertThat(stream.run(0, 1000).name()).isNull();

        stream.undo(taught.edit());
        assertThat(stream.usage()).containsOnlyKeys(before.keySet());
        assertThat(stream.run(FAULT, 200).name()).isNull();
    }

    @Test
    void aPartOfAVisitThatLooksLikeTheRestChangesNothingElse() {
        stream.run(0, 2000, 1, 700);
        Effect taught = stream.teach("fault", 900, 1000);
        assertThat(taught.learned()).isFalse();
        assertThat(taught.warning()).contains("cannot tell the stretch from the samples around it");
        assertThat(stream.usage()).containsEntry("fault", 100L).containsKey("#0");
        assertThat(stream.run(0, 500).name()).isNull();
    }

    @Test
    void anOrdinaryVisitNamesItsRegimeAndAWrongNameIsCorrected() {
        stream.run(0, 700, 1, 700, 0, 700, 1, 700, 0, 700);
        Effect wrong = stream.teach("wrong", 800, 1300);
        assertThat(wrong.warning()).contains("much more than the stretch");
        Effect right = stream.teach("run", 810, 1320);
        assertThat(right.cluster()).isEqualTo(wrong.cluster());
        assertThat(stream.usage()).containsOnlyKeys("#0", "run");
        assertThat(stream.log.corrections().taught())
                .extracting(Corrections.TaughtRange::name)
                .containsExactly("run");
        assertThat(stream.run(1, 700).name()).isEqualTo("run");

        stream.undo(right.edit());
        assertThat(stream.usage()).containsOnlyKeys("#0", "wrong");
    }

    @Test
    void aLearnedFaultKeepsItsIdUnderItsRightName() {
        stream.run(1, 700, 0, 1200, FAULT, 200, 0, 900);
        Effect wrong = stream.teach("wrong", 1900, 2100);
        assertThat(stream.teach("fault", 1900, 2100).cluster()).isEqualTo(wrong.cluster());
        stream.undo(wrong.edit());
        assertThat(stream.usage()).containsEntry("fault", 200L).doesNotContainKey("wrong");
        assertThat(stream.run(FAULT, 200).name()).isEqualTo("fault");
    }

    @Test
    void aStretchUnderANameInUseChangesAloneHoweverOldItIs() {
        for (EditedStream each : List.of(
                stream, new EditedStream(ModelOptions.defaults(Preset.SENSORS).withWindow(1500)))) {
            each.run(0, 700, 1, 700, 0, 700, 1, 700, 0, 700, 1, 700);
            each.edit(Request.name(0, "idle"));
            long idle = each.usage().get("idle");
            Effect taught = each.teach("idle", 750, 1350);
            assertThat(taught.warning()).contains("merge the two");
            assertThat(each.usage()).containsEntry("idle", idle + 600).hasSize(2);
            assertThat(each.run(1, 700).name()).isNull();
        }
    }

    @Test
    void twoRegimesThatAreTaughtOneNameShareItFromThenOn() {
        stream.run(0, 700, 1, 700, 2, 700);
        int id = stream.teach("running", 50, 650).cluster();
        Effect second = stream.teach("running", 750, 1350);
        assertThat(second.changedMillis()).isEqualTo(600_000);
        assertThat(stream.run(1, 700)).extracting(Answer::cluster, Answer::name).containsExactly(id, "running");
        assertThat(stream.usage().get("#1")).isCloseTo(100, within(20L));
        stream.undo(second.edit());
        assertThat(stream.run(2, 700, 1, 700))
                .extracting(Answer::cluster, Answer::name)
                .containsExactly(1, null);
    }

    @Test
    void anOrdinaryStretchIsNeverLearnedAsARegime() {
        Random random = new Random(1);
        for (int trial = 0; trial < 30; trial++) {
            var plain = new EditedStream();
            int visit = random.nextInt(500, 900);
            plain.run(0, visit, 1, visit, 2, visit, 0, visit, 1, visit, 2, visit);
            int from = visit * random.nextInt(5) + 100;
            plain.teach("a", from, from + random.nextInt(50, 350));
            assertThat(plain.model.view().clusters()).as("visits of %d", visit).hasSize(3);
        }
    }

    @Test
    void aPreviewSaysWhatTheEditThenDoesAndChangesNothing() {
        stream.run(0, 3600, 1, 1800, 2, 700);
        stream.edit(Request.name(0, "idle"));
        stream.edit(Request.name(1, "run"));
        byte[] model = ModelFile.encode(stream.model.state());
        Effect preview = stream.preview(Request.merge(List.of(0, 1)));
        assertThat(preview.edit()).isNull();
        assertThat(preview.effect())
                .startsWith(
                        "30 min of 'run' (regime 1) will count as 'idle' (regime 0), which goes from 1 h to 1.5 h.");
        assertThat(preview.warning()).contains("'run' will no longer show");
        assertThat(preview.regimes()).extracting(Effect.Total::name).containsExactly("idle", "run");
        assertThat(ModelFile.encode(stream.model.state())).isEqualTo(model);
        assertThat(stream.edit(Request.merge(List.of(0, 1))))
                .usingRecursiveComparison()
                .ignoringFields("edit", "dryRun")
                .isEqualTo(preview);
    }

    @Test
    void anUndoneMergeGivesBackIdsNamesAndTheTimeInBetween() {
        stream.run(0, 700, 1, 700, 2, 700);
        stream.edit(Request.name(2, "run"));
        long merge = stream.edit(Request.merge(List.of(0, 2))).edit();
        assertThat(stream.run(0, 700)).extracting(Answer::cluster, Answer::name).containsExactly(0, "run");
        assertThat(stream.run(2, 700)).extracting(Answer::cluster, Answer::name).containsExactly(0, "run");
        assertThatThrownBy(() -> stream.edit(Request.name(2, "x")))
                .hasMessageContaining("now part of 'run' (regime 0)");
        stream.undo(merge);
        assertThat(stream.model.view().clusters())
                .extracting(ModelView.Cluster::name)
                .containsExactly(null, null, "run");
        assertThat(stream.usage().get("run")).isCloseTo(1400, within(20L));
        assertThat(stream.run(1, 700, 2, 700).cluster()).isEqualTo(2);
    }

    @Test
    void aRepeatedRequestIsOneEditUnlessAnotherHasComeBetween() {
        stream.run(0, 700, 1, 700, 2, 700);
        for (Request request : List.of(
                Request.name(0, "idle"),
                Request.teach("clean", 800_000, 1_300_000),
                Request.relabel("stop", 100_000, Long.MAX_VALUE / 2),
                Request.merge(List.of(0, 2)))) {
            long first = stream.edit(request).edit();
            stream.run(2, 100);
            assertThat(stream.edit(request).edit()).isEqualTo(first);
        }
        stream.edit(Request.name(0, "off"));
        assertThat(stream.edit(Request.name(0, "idle")).edit()).isEqualTo(6);
    }

    @Test
    void relabellingCorrectsThePastAndLeavesTheModelAsItIs() {
        stream.run(0, 700, 1, 700);
        byte[] model = ModelFile.encode(stream.model.state());
        int label = stream.relabel("stop", 100, 200).cluster();
        stream.relabel("later", 1300, 9000);
        assertThat(ModelFile.encode(stream.model.state())).isEqualTo(model);
        stream.run(1, 700);
        stream.edit(Request.name(label, "pause"));
        assertThat(stream.usage()).contains(entry("pause", 100L), entry("later", 100L));

        stream.edit(Request.name(1, "pause"));
        assertThat(stream.visits())
                .filteredOn(visit -> "pause".equals(visit.regime().name()))
                .allMatch(visit -> visit.cluster() == 1);
        assertThatThrownBy(() -> stream.relabel("x", 5000, 6000)).hasMessageContaining("its history runs from");
    }

    @Test
    void aNameForALearnedRegimeDoesNotPassToItsFormerOneWithAnUndo() {
        stream.run(1, 700, 0, 1200, FAULT, 200, 0, 900);
        Effect taught = stream.teach("fault", 1900, 2100);
        stream.edit(Request.name(taught.cluster(), "leak"));
        assertThat(stream.undo(taught.edit()).warning()).contains("lose their effect: 2");
        assertThat(stream.usage()).containsOnlyKeys("#0", "#1");
    }
}
