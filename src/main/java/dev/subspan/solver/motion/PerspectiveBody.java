package dev.subspan.solver.motion;

import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;

/**
 * The motion of a rigid body before a real camera, however near. From one frame to the next its points follow the
 * homography of some plane on the body, and slide along their epipolar lines by their parallax: their distance from that
 * plane over their depth. A track has one parallax, which the motion itself carries from frame to frame. So this asks
 * more than the epipolar constraint does, and tracks may come and go.
 */
final class PerspectiveBody {

    /** Rounds for each start, and then for the better one. */
    private static final int TRIAL_ROUNDS = 3;

    private static final int ROUNDS = 4;

    /** A squared miss of about a twentieth of a pixel in a picture 640 wide, below which none matters. */
    private static final double FLOOR = 1e-7;

    private static final int NEWTON_STEPS = 4;

    /** A step that pulls the fit further than this shows nothing of how well it fits. */
    private static final double MAX_LEVERAGE = 0.9;

    /**
     * How a track fits.
     *
     * @param miss the mean square of its steps' misses along one axis
     * @param parallax in units of the members' spread
     * @param grip the sum of squares of the steps that a unit of parallax adds
     * @param persistence how its successive misses correlate: -1/2 for a tracker's jitter, up to 1 for a motion that the body lacks
     */
    record Match(double miss, double parallax, double grip, double persistence, int steps) {

        /**
         * The nats that code its steps, given the body. Each track has its own noise, for a tracker's error differs far
         * more between tracks than between bodies.
         */
        double cost() {
            double misses = Math.min(2 * steps, Body.INDEPENDENT) * Math.log(1 + miss / FLOOR);
            double place = (Body.TAIL + 1) * Math.log(1 + parallax * parallax / Body.TAIL);
            return (misses + place + Math.log(1 + grip / (miss + FLOOR))) / 2;
        }
    }

    private final double[][] tracks;
    private final FrameMap[] maps;
    private final double[] weights;
    /** Each member's parallax in each frame. */
    private final double[][] parallaxes;

    /** Room for how each frame's parallax changes with the first. */
    private final double[] slopes;

    private final Match[] matches;
    private double noise = FLOOR;

    /** Starts from a homography, which suits a shallow body, or from rest, which suits a camera that drives ahead. */
    private PerspectiveBody(double[][] tracks, boolean shallow) {
        this.tracks = tracks;
        maps = new FrameMap[tracks[0].length / 2 - 1];
        Arrays.setAll(maps, frame -> new FrameMap(tracks, frame));
        weights = new double[tracks.length];
        parallaxes = new double[tracks.length][maps.length + 1];
        slopes = new double[maps.length];
        matches = new Match[tracks.length];
        fitTracks();
        if (shallow) {
            improve(1);
        }
        guessEpipole();
        fitTracks();
        improve(TRIAL_ROUNDS);
    }

    /** Fits at least one normalised trajectory. */
    static PerspectiveBody fit(double[][] tracks) {
        PerspectiveBody shallow = new PerspectiveBody(tracks, true);
        PerspectiveBody deep = new PerspectiveBody(tracks, false);
        PerspectiveBody better = shallow.length() <= deep.length() ? shallow : deep;
        better.improve(ROUNDS);
        return better;
    }

    private double length() {
        return Arrays.stream(matches).mapToDouble(Match::cost).sum();
    }

    private void improve(int rounds) {
        for (int round = 0; round < rounds; round++) {
            Arrays.setAll(weights, this::weight);
            standardise();
            for (FrameMap map : maps) {
                map.fit(tracks, parallaxes, weights);
            }
            fitTracks();
        }
    }

    private void fitTracks() {
        double[] misses = new double[tracks.length];
        for (int j = 0; j < tracks.length; j++) {
            matches[j] = match(tracks[j], parallaxes[j]);
            misses[j] = matches[j].miss();
        }
        noise = Quantiles.median(misses) + FLOOR;
    }

    private double weight(int member) {
        return 2 * noise / (noise + matches[member].miss());
    }

    private void standardise() {
        double spread = 0;
        double total = 0;
        for (int j = 0; j < tracks.length; j++) {
            spread += weights[j] * parallaxes[j][0] * parallaxes[j][0];
            total += weights[j];
        }
        double scale = spread > 1e-100 ? Math.sqrt(total / spread) : 1;
        for (double[] parallax : parallaxes) {
            for (int frame = 0; frame < parallax.length; frame++) {
                parallax[frame] *= scale;
            }
        }
    }

    /** What the homographies miss points at the epipole, which is at first taken to stand still. */
    private void guessEpipole() {
        Matrix lines = Matrix.zeros(3, tracks.length * Math.max(1, maps.length));
        double[] terms = new double[4];
        for (int j = 0, at = 0; j < tracks.length; j++) {
            double root = Math.sqrt(weight(j));
            for (int frame = 0; frame < maps.length; frame++, at++) {
                if (maps[frame].misses(tracks[j], terms)) {
                    lines.set(0, at, root * terms[1]);
                    lines.set(1, at, -root * terms[0]);
                    lines.set(
                            2, at, root * (terms[0] * tracks[j][2 * frame + 3] - terms[1] * tracks[j][2 * frame + 2]));
                }
            }
        }
        double[] epipole = Eigen.of(lines.rowGram()).vectors().column(2);
        for (FrameMap map : maps) {
            map.aim(epipole, Math.sqrt(noise));
        }
    }

    /** How a track that was not fitted fits. */
    Match match(double[] track) {
        double[] parallax = new double[maps.length + 1];
        Match match = match(track, parallax);
        for (int step = 0; step < NEWTON_STEPS; step++) {
            Match last = match;
            match = match(track, parallax);
            if (Math.abs(match.parallax() - last.parallax()) < 0.02) {
                break;
            }
        }
        return match;
    }

    /** Improves a track's parallaxes by one step of Gauss and Newton on the first, from which the others follow. */
    private Match match(double[] track, double[] parallax) {
        double[] terms = new double[4];
        double first = parallax[0];
        double now = first;
        double slope = 1;
        double squares = 0;
        double moment = 0;
        double grip = 0;
        double products = 0;
        double lastX = 0;
        double lastY = 0;
        int steps = 0;
        for (int frame = 0; frame < maps.length; frame++) {
            parallax[frame] = now;
            slopes[frame] = slope;
            if (maps[frame].misses(track, terms)) {
                double missX = terms[0] - now * terms[2];
                double missY = terms[1] - now * terms[3];
                squares += missX * missX + missY * missY;
                products += missX * lastX + missY * lastY;
                lastX = missX;
                lastY = missY;
                moment += slope * (missX * terms[2] + missY * terms[3]);
                grip += slope * slope * (terms[2] * terms[2] + terms[3] * terms[3]);
                double nearing = 1 / maps[frame].recession(track, now);
                slope *= nearing * nearing * maps[frame].recession(track, 0);
                now *= nearing;
                steps++;
            }
        }
        double change = (moment - noise * first) / (grip + noise);
        for (int frame = 0; frame < maps.length; frame++) {
            parallax[frame] += change * slopes[frame];
        }
        double left = Math.max(0, squares - 2 * change * moment + change * change * grip);
        return new Match(
                left / Math.max(1, 2 * steps - 1), first + change, grip, products / (squares + FLOOR / 1000), steps);
    }

    /** How a member would fit if it had not been fitted. If the fit rests on it throughout, it is not explained at all. */
    Match heldOut(int member) {
        double[] track = tracks[member];
        double[] terms = new double[4];
        double squares = 0;
        double travel = 0;
        int count = 0;
        for (int frame = 0; frame < maps.length; frame++) {
            for (int axis = 0; axis < 2 && maps[frame].misses(track, terms); axis++) {
                double parallax = parallaxes[member][frame];
                double leverage = weights[member] * maps[frame].leverage(track, parallax, axis);
                double miss = (terms[axis] - parallax * terms[2 + axis]) / (1 - leverage);
                double step = track[2 * frame + 2 + axis] - track[2 * frame + axis];
                squares += leverage < MAX_LEVERAGE ? miss * miss : 0;
                count += leverage < MAX_LEVERAGE ? 1 : 0;
                travel += step * step;
            }
        }
        Match match = matches[member];
        double miss = count > Math.max(1, match.steps() / 2)
                ? squares / (count - 1)
                : travel / Math.max(1, 2 * match.steps());
        return new Match(miss, match.parallax(), match.grip(), match.persistence(), match.steps());
    }
}
