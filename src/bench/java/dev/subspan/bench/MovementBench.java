package dev.subspan.bench;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Recording;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.movement.Travellers;
import dev.subspan.engine.movement.Travellers.Trip;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** The adjusted Rand index of the movement preset, on labelled boats and on made-up travellers. */
public final class MovementBench {

    private static final int BOUTS = 16;

    private record Figures(double first, double settled, double whole, long ids) {}

    private MovementBench() {}

    public static void main(String[] args) {
        System.out.println("| Tracks | Ways | First | Settled | Whole | Ids |");
        System.out.println("| --- | --- | --- | --- | --- | --- |");
        for (String family : List.of("fishing", "canoe")) {
            row("`" + family + "`", 2, Travellers.boats(family));
        }
        Travellers.KINDS.forEach((name, kind) -> row(
                name,
                kind.ways().size(),
                LongStream.rangeClosed(11, 15)
                        .mapToObj(seed -> Travellers.trip(kind, Travellers.HOME, BOUTS * kind.bout(), seed))
                        .toList()));
    }

    private static void row(String name, int ways, List<Trip> trips) {
        List<Figures> all = trips.stream().map(MovementBench::score).toList();
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.2f | %.2f | %.2f | %.1f |%n",
                name,
                ways,
                mean(all, Figures::first),
                mean(all, Figures::settled),
                mean(all, Figures::whole),
                mean(all, Figures::ids));
    }

    private static Figures score(Trip trip) {
        List<Answer> settled = Travellers.settled(trip.samples(), Travellers.OPTIONS);
        return new Figures(
                trip.ari(StreamModel.create(Travellers.OPTIONS).acceptAndSolve(trip.samples())),
                trip.ari(settled),
                trip.ari(Recording.segment(trip.samples(), Travellers.OPTIONS).answers()),
                Arrays.stream(Travellers.ids(settled))
                        .filter(id -> id >= 0)
                        .distinct()
                        .count());
    }

    private static double mean(List<Figures> all, ToDoubleFunction<Figures> figure) {
        return all.stream().mapToDouble(figure).average().orElseThrow();
    }
}
