package example;

import dev.subspan.solver.Preset;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.Subspace;
import java.util.Random;

/** Finds a pump's two regimes from its speed, flow and power, and fills in a lost reading. */
public final class TwoRegimes {

    private TwoRegimes() {}

    public static void main(String[] args) {
        Random random = new Random(1);
        double[][] samples = new double[400][];
        for (int row = 0; row < samples.length; row++) {
            double speed = 1000 + 500 * random.nextDouble();
            boolean clogged = row >= 300;
            samples[row] = new double[] {speed, (clogged ? 0.1 : 0.3) * speed, (clogged ? 5 : 4) * speed};
        }
        samples[0] = new double[] {1200, Double.NaN, 4800};

        Solution solution = Solver.solve(samples, SolverOptions.defaults(Preset.SENSORS));

        for (Subspace regime : solution.subspaces()) {
            System.out.println(regime.size() + " samples in " + regime.dimension() + " dimension");
        }
        System.out.println("the lost flow was " + Math.round(solution.cleaned()[0][1]));
    }
}
