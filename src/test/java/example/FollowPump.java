package example;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.solver.Preset;
import java.util.List;
import java.util.Random;

/** Follows a pump that clogs, one sample at a time. */
public final class FollowPump {

    private FollowPump() {}

    public static void main(String[] args) {
        Random random = new Random(1);
        StreamModel model = StreamModel.create(ModelOptions.defaults(Preset.SENSORS));
        for (int row = 0; row < 600; row++) {
            double speed = 1000 + 500 * random.nextDouble();
            double flow = (row < 400 ? 0.3 : 0.1) * speed;
            Answer answer =
                    model.acceptAndSolve(List.of(Sample.of(speed, flow))).get(0);
            if (row % 200 == 10) {
                System.out.println("row " + row + ": " + answer.status() + " " + answer.cluster());
            }
            for (Event event : model.drainEvents()) {
                System.out.println("row " + row + ": " + event.type() + " " + event.clusters());
            }
        }
    }
}
