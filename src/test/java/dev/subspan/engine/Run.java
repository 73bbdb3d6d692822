package dev.subspan.engine;

import dev.subspan.SharedData.Labelled;
import dev.subspan.score.Scores;
import dev.subspan.solver.Preset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A stream's first answers, and how good they are. A warming row counts as wrong. */
public record Run(int[] truth, List<Answer> answers, List<Event> events, StreamModel model) {

    public static final ModelOptions DEFAULTS = ModelOptions.defaults(Preset.SENSORS);

    public static Run of(Labelled data) {
        return of(data, DEFAULTS);
    }

    public static Run of(Labelled data, ModelOptions options) {
        StreamModel model = StreamModel.create(options);
        List<Answer> answers = model.acceptAndSolve(samples(data));
        return new Run(data.labels(), answers, model.drainEvents(), model);
    }

    public static List<Sample> samples(Labelled data) {
        return Arrays.stream(data.rows()).map(Sample::of).toList();
    }

    public Run from(int start) {
        return between(start, truth.length);
    }

    public Run between(int start, int end) {
        return new Run(Arrays.copyOfRange(truth, start, end), answers.subList(start, end), events, model);
    }

    /** Only the samples with this label. */
    public Run of(int label) {
        int[] rows =
                IntStream.range(0, truth.length).filter(i -> truth[i] == label).toArray();
        return new Run(
                Arrays.stream(rows).map(i -> truth[i]).toArray(),
                Arrays.stream(rows).mapToObj(answers::get).toList(),
                events,
                model);
    }

    public int[] clusters() {
        return answers.stream().mapToInt(Answer::cluster).toArray();
    }

    public double accuracy() {
        int[] answered = IntStream.range(0, truth.length)
                .filter(i -> answers.get(i).cluster() >= 0)
                .toArray();
        int[] classes = Arrays.stream(answered).map(i -> truth[i]).toArray();
        int[] found = Arrays.stream(answered).map(i -> answers.get(i).cluster()).toArray();
        return Scores.accuracy(classes, found) * answered.length / truth.length;
    }

    public double nmi() {
        return Scores.nmi(truth, clusters());
    }

    /** How many ids the answers use. */
    public int ids() {
        return (int) Arrays.stream(clusters()).filter(id -> id >= 0).distinct().count();
    }

    /** The id that most answers give. */
    public int usualId() {
        int[] counts = new int[Arrays.stream(clusters()).max().orElseThrow() + 1];
        Arrays.stream(clusters()).filter(id -> id >= 0).forEach(id -> counts[id]++);
        return IntStream.range(0, counts.length).reduce(0, (a, b) -> counts[b] > counts[a] ? b : a);
    }

    public double outlierShare() {
        return answers.stream().filter(a -> a.status() == Answer.Status.OUTLIER).count() / (double) answers.size();
    }

    /** How well the score tells the samples labelled {@link Regimes#OUTLIER} from the rest. */
    public double auc() {
        boolean[] outlier = new boolean[truth.length];
        IntStream.range(0, truth.length).forEach(i -> outlier[i] = truth[i] == Regimes.OUTLIER);
        return Scores.auc(outlier, answers.stream().mapToDouble(Answer::score).toArray());
    }

    public double falseAlarms() {
        int[] inliers = IntStream.range(0, truth.length)
                .filter(i -> truth[i] != Regimes.OUTLIER)
                .toArray();
        return Arrays.stream(inliers).filter(i -> answers.get(i).score() > 1).count() / (double) inliers.length;
    }

    /** How many samples of a regime came before the first that was assigned to the regime's usual id. */
    public int wait(int label) {
        Run own = of(label);
        int id = own.from(own.truth.length / 2).usualId();
        int waited = 0;
        while (own.answers.get(waited).cluster() != id
                || own.answers.get(waited).score() > 1) {
            waited++;
        }
        return waited;
    }

    public List<Event> events(Event.Type type) {
        return events.stream().filter(event -> event.type() == type).toList();
    }
}
