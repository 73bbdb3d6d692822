package dev.subspan.service.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.Settings;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.sim.Pump;
import dev.subspan.solver.Preset;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeersTest {
    private static final Settings PUMPS = Settings.of("fleets.pumps.match=pump-.*");

    @ParameterizedTest
    @CsvSource({"1, 3000", "2, 6000", "3, 12000", "4, 2000", "5, 4000"})
    void ofTwentyPumpsOnDifferentTimetablesTheWornOneAloneIsOdd(int seed, int samples) {
        Map<String, HealthLog> logs = new TreeMap<>();
        for (int p = 0; p < 20; p++) {
            Pump pump = p == 7 ? Pump.wearing(100L * seed + p, 0) : Pump.wearing(100L * seed + p, Long.MAX_VALUE);
            for (int i = 0; i < 6000 + 137 * p; i++) {
                pump.next();
            }
            logs.put("pump-" + p, log(samples, () -> new Sample(null, null, Pump.CHANNELS, pump.next())));
        }
        Map<String, Peers.Standing> standings = new Peers(PUMPS).standings(() -> logs);
        assertThat(standings).hasSize(20);
        assertThat(standings.keySet())
                .filteredOn(name -> standings.get(name).departure() > 1)
                .containsExactly("pump-7");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 3", "2, 0.3, 4", "3, 1, 8", "4, 0, 30"})
    void wearInOneRegimeShowsThoughEachMachineHasItsOwnOffsetsAndDuty(int seed, double offsets, double wear) {
        double[][] levels = {{0, 20, 1, 5}, {30, 35, 6, 40}, {55, 50, 12, 90}};
        Random random = new Random(seed);
        Map<String, HealthLog> logs = new TreeMap<>();
        for (int p = 0; p < 20; p++) {
            double[] own = random.doubles(4)
                    .map(any -> offsets * random.nextGaussian())
                    .toArray();
            int visit = 150 + random.nextInt(500);
            int[] row = {random.nextInt(5000)};
            int regimes = p % 4 == 0 ? 2 : 3;
            double worn = p == 7 ? wear : 0;
            logs.put("pump-" + p, log(6000, () -> {
                int regime = row[0]++ / visit % regimes;
                double[] values = new double[4];
                for (int c = 0; c < 4; c++) {
                    values[c] = levels[regime][c] + own[c] + random.nextGaussian() + (c == 2 && regime == 2 ? worn : 0);
                }
                return Sample.of(values);
            }));
        }
        Map<String, Peers.Standing> standings = new Peers(PUMPS).standings(() -> logs);
        assertThat(standings.keySet())
                .filteredOn(name -> standings.get(name).departure() > 1)
                .containsExactly("pump-7");
        assertThat(standings.get("pump-7").channels().get(0).name()).isEqualTo("2");
    }

    @Test
    void peersAreThoseOfTheFleetOrWithNoFleetsThoseWithTheSameChannels() {
        Random random = new Random(1);
        Map<String, HealthLog> logs = new TreeMap<>();
        for (String name : new String[] {"pump-1", "pump-2", "pump-3", "spare"}) {
            logs.put(name, log(2000, () -> Sample.of(random.nextGaussian(), random.nextGaussian())));
        }
        logs.put("fan", log(2000, () -> Sample.of(random.nextGaussian())));
        assertThat(new Peers(PUMPS).standings(() -> logs)).containsOnlyKeys("pump-1", "pump-2", "pump-3");
        assertThat(new Peers(Settings.defaults()).standings(() -> logs))
                .containsOnlyKeys("pump-1", "pump-2", "pump-3", "spare");
    }

    private static HealthLog log(int samples, Supplier<Sample> machine) {
        StreamModel model = StreamModel.create(ModelOptions.defaults(Preset.SENSORS));
        HealthDigester digester = new HealthDigester();
        HealthLog log = new HealthLog();
        for (int i = 1; i <= samples; i++) {
            digester.add(machine.get());
            if (i % 256 == 0) {
                log.add(digester.digest(model));
            }
        }
        return log;
    }
}
