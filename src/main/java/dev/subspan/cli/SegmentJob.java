package dev.subspan.cli;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Recording;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.history.FileHistory;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads, segments and writes some files.
 *
 * @param model where to save the one model of all their streams; null solves each stream alone
 */
record SegmentJob(List<SegmentedFile.Plan> plans, @Nullable Path model, Settings settings) implements FileJob {

    @Override
    public String name() {
        return OutputPlaces.nameOf(plans.get(0).input());
    }

    @Override
    public Outcome run(Progress progress, Consumer<String> notes) {
        ModelOptions options = ModelSettings.options(settings);
        if (options.preset() == Preset.TRACKING) {
            throw new UsageException("segment is for samples; `cluster` and `replay` take --preset tracking");
        } else if (options.preset() == Preset.GROUPS) {
            throw new UsageException("segment is for samples; `replay` takes --preset groups");
        }
        progress.step("reading", Double.NaN);
        List<SegmentedFile> files = plans.stream()
                .map(plan -> new SegmentedFile(plan, settings, notes))
                .toList();
        List<SegmentedFile.Part> parts =
                files.stream().flatMap(file -> file.parts().stream()).toList();
        progress.step("solving", Double.NaN);
        List<Recording> recordings = model == null
                ? parts.stream()
                        .map(part -> solve(List.of(part), ModelSettings.options(settings.forStream(part.stream))))
                        .toList()
                : List.of(solve(parts, options));
        progress.step("writing", Double.NaN);
        files.forEach(SegmentedFile::write);
        if (model != null) {
            ModelFile.write(model, recordings.get(0).model());
        }
        files.forEach(SegmentedFile::requireAllFit);
        return outcome(parts, recordings);
    }

    private static Recording solve(List<SegmentedFile.Part> parts, ModelOptions options) {
        List<Sample> samples =
                parts.stream().flatMap(part -> part.samples.stream()).toList();
        Recording recording = Recording.segment(samples, options);
        recording.model().drainEvents();
        int from = 0;
        for (SegmentedFile.Part part : parts) {
            part.solved(recording, from);
            from += part.samples.size();
        }
        return recording;
    }

    private Outcome outcome(List<SegmentedFile.Part> parts, List<Recording> recordings) {
        RegimeSummary regimes = new RegimeSummary();
        List<Integer> found = new ArrayList<>();
        int clusters = 0;
        int firstId = 0;
        long outliers = 0;
        for (Recording recording : recordings) {
            for (Answer answer : recording.answers()) {
                regimes.add(answer);
                found.add(firstId + answer.cluster());
                outliers += answer.status() == Answer.Status.OUTLIER ? 1 : 0;
            }
            clusters += recording.model().outline().clusters();
            firstId += recording.model().nextId();
        }
        long segments = parts.stream().mapToLong(part -> part.segments().size()).sum();
        String summary = Messages.count(found.size(), "row")
                + (parts.size() > 1 ? " of " + parts.size() + " streams, " : ", ")
                + Messages.count(clusters, "cluster") + ", " + Messages.count(outliers, "outlier") + ", "
                + (segments == 0 ? "no segments: the rows have no time order" : Messages.count(segments, "segment"));
        int[] ids = found.stream().mapToInt(Integer::intValue).toArray();
        boolean labelled = !settings.get(InputSettings.LABEL_FIELD).isBlank();
        List<String> details = new ArrayList<>();
        if (recordings.size() == 1) {
            StreamModel only = recordings.get(0).model();
            List<FileHistory> histories =
                    parts.stream().map(SegmentedFile.Part::history).toList();
            details.addAll(regimes.lines(only.view(), histories));
            details.addAll(regimes.advice(only, settings, histories));
        }
        return Outcome.of(summary, labelled ? classes(parts) : null, ids).with(details);
    }

    /** Streams that are solved apart have classes of their own, as they have ids of their own. */
    private int[] classes(List<SegmentedFile.Part> parts) {
        Map<List<String>, Integer> numbers = new HashMap<>();
        return parts.stream()
                .flatMap(part ->
                        part.labels.stream().map(label -> Arrays.asList(model == null ? part.stream : "", label)))
                .mapToInt(label -> numbers.computeIfAbsent(label, added -> numbers.size()))
                .toArray();
    }
}
