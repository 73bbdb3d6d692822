package dev.subspan.sim;

import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.position.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** People who cross a square, alone or in parties of up to four, as a camera reports them in metres. Some parties split. */
public final class Crowd {

    public static final int STEP_MILLIS = 500;

    private static final double SQUARE_METRES_EACH = 70;
    private static final double SHOULDERS = 0.75;
    private static final double NOISE = 0.04;
    private static final int[] PARTY_SIZES = {1, 1, 1, 1, 2, 2, 3, 4};

    /** One position, and the party that the person is truly in. */
    public record Sighting(TrackPoint point, int party) {}

    private record Person(String name, Position beside) {}

    private final class Party {
        final int number = parties++;
        final List<Person> people = new ArrayList<>();
        Position place;
        double heading;
        double speed = random.nextDouble(1, 1.6);

        Party(Position place, double heading) {
            this.place = place;
            this.heading = heading;
        }
    }

    private final Random random;
    private final int size;
    private final double radius;
    private final List<Party> present = new ArrayList<>();
    private long time;
    private int parties;
    private int people;

    /** About so many people are in view at a time. The square is as large as they need. */
    public Crowd(long seed, int size, long start) {
        random = new Random(seed);
        this.size = size;
        radius = Math.sqrt(size * SQUARE_METRES_EACH / Math.PI);
        time = start;
        fill(true);
    }

    /** Everyone's position, one step later than the last. */
    public List<Sighting> next() {
        List<Sighting> seen = new ArrayList<>();
        for (Party party : List.copyOf(present)) {
            party.heading += random.nextGaussian(0, 0.04);
            party.place = ahead(party.place, party.heading, party.speed * STEP_MILLIS / 1000);
            for (Person person : party.people) {
                Position place = party.place.moved(
                        person.beside.x() + random.nextGaussian(0, NOISE),
                        person.beside.y() + random.nextGaussian(0, NOISE));
                seen.add(new Sighting(TrackPoint.at(time, person.name, place), party.number));
            }
            if (party.people.size() == 4 && random.nextInt(40) == 0) {
                Party half = new Party(party.place, party.heading + 0.9);
                half.people.addAll(party.people.subList(2, 4));
                party.people.removeAll(half.people);
                present.add(half);
            }
        }
        present.removeIf(party -> StrictMath.hypot(party.place.x(), party.place.y()) > radius);
        fill(false);
        time += STEP_MILLIS;
        return seen;
    }

    private void fill(boolean anywhere) {
        Position centre = new Position(0, 0, false);
        int count = present.stream().mapToInt(party -> party.people.size()).sum();
        while (count < size) {
            double side = random.nextDouble(2 * Math.PI);
            Party party = new Party(
                    ahead(centre, side, anywhere ? radius * Math.sqrt(random.nextDouble()) : radius),
                    side + Math.PI + random.nextDouble(-0.8, 0.8));
            for (int i = PARTY_SIZES[random.nextInt(PARTY_SIZES.length)]; i > 0; i--) {
                Position beside = ahead(centre, party.heading + Math.PI / 2, SHOULDERS * party.people.size());
                party.people.add(new Person("person-" + ++people, beside));
                count++;
            }
            present.add(party);
        }
    }

    private static Position ahead(Position from, double heading, double length) {
        return from.moved(length * StrictMath.sin(heading), length * StrictMath.cos(heading));
    }
}
