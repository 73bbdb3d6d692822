package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Sample;
import dev.subspan.engine.movement.Travellers;
import dev.subspan.engine.movement.Travellers.Trip;
import dev.subspan.service.http.Http;
import dev.subspan.sim.Vehicle;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MovementServiceTest {

    private static final String VAN = "/api/streams/van-1";
    private static final Trip TRIP = Travellers.trip(Vehicle.VAN, Travellers.HOME, 2400, 1);

    @AutoClose
    final Rig rig = new Rig("fleets.vans.match=van-.*", "fleets.vans.model.preset=movement", "service.instance=first");

    private Service service;
    private Http http;

    @Test
    void aVanIsAnsweredOnceAcrossARestartAndHasNamesDistancesAndGeoJson() throws Exception {
        start();
        send(TRIP.samples().subList(0, 1300));
        rig.answers(1300);
        service.close();
        start();
        send(TRIP.samples().subList(1300, 2400));
        List<Answer> answers = rig.answers(2400).stream()
                .map(each -> Answer.scored(each.cluster(), 0, 0, null, List.of()))
                .toList();
        assertThat(answers).hasSize(2400);
        assertThat(TRIP.ari(answers)).isGreaterThan(0.7);

        double driven = Travellers.settled(TRIP.samples(), Travellers.OPTIONS).stream()
                .mapToDouble(Answer::distance)
                .sum();
        until(() -> distance(http.get(VAN + "/usage").json().get("regimes")) > 0.999 * driven);
        assertThat(distance(http.get(VAN + "/usage?by=hour").json().get("periods")))
                .isCloseTo(driven, withinPercentage(0.1));
        assertThat(http.get("/api/fleet/usage?format=csv")
                        .text()
                        .lines()
                        .findFirst()
                        .orElseThrow())
                .endsWith(",stream,distance");
        assertThat(Assignment.tree(rig.read("segments", 2).get(1)).has("distance"))
                .isTrue();

        int from = IntStream.range(1300, 2300)
                .filter(i -> TRIP.ways()[i] == 2 && TRIP.ways()[i - 10] == 2)
                .findFirst()
                .orElseThrow();
        int length = (int)
                IntStream.range(from, 2400).takeWhile(i -> TRIP.ways()[i] == 2).count();
        Http.Response taught =
                http.send("POST", VAN + "/teach", "{\"name\":\"motorway\"," + range(from, from + length - 10));
        assertThat(taught.status()).as(taught.text()).isEqualTo(200);
        until(() -> http.get(VAN + "/usage").text().contains("motorway"));
        Http.Response map = http.get(VAN + "/segments?format=geojson");
        assertThat(map.header("Content-Type")).startsWith("application/geo+json");
        List<JsonNode> fast = map.json()
                .get("features")
                .valueStream()
                .filter(feature -> feature.at("/properties/name").asText().equals("motorway"))
                .toList();
        assertThat(fast).hasSizeGreaterThan(1).allSatisfy(feature -> {
            assertThat(distance(feature) / feature.at("/properties/seconds").asDouble())
                    .isBetween(23.0, 29.0);
            assertThat(feature.at("/geometry/coordinates/50/1").asDouble()).isBetween(50.0, 55.0);
        });
        assertThat(http.get(VAN + "/usage?format=geojson").status()).isEqualTo(400);
    }

    @Test
    void aBaselineIsOfHowTheVanMovesAndNotOfWhereItIs() throws Exception {
        start();
        send(TRIP.samples().subList(0, 2000));
        rig.answers(2000);
        Http.Response baseline = http.send("PUT", VAN + "/baseline", "{" + range(0, 1599));
        assertThat(baseline.text()).contains("ground_speed").doesNotContain("\"lat\"");
        send(TRIP.samples().subList(2000, 2400));
        Sample last = TRIP.samples().get(2399);
        send(IntStream.rangeClosed(1, 200)
                .mapToObj(i -> new Sample(null, last.timestamp() + 5000L * i, last.channels(), new double[] {
                    last.values()[0] + 0.002 * i, last.values()[1]
                }))
                .toList());
        List<Boolean> departs = rig.read("assignments", 2600).stream()
                .map(record -> Assignment.tree(record).path("departure").asDouble() > 1)
                .toList();
        assertThat(departs.subList(2000, 2400).stream().filter(each -> each)).hasSizeLessThan(20);
        assertThat(departs.subList(2500, 2600)).containsOnly(true);
    }

    private void start() throws Exception {
        service = rig.start();
        http = new Http(service.httpPort());
        until(() -> http.get("/api/fleet").status() == 200);
    }

    private void send(List<Sample> samples) {
        rig.send(
                "van-1",
                samples.stream()
                        .map(each -> "{\"timestamp\":" + each.timestamp() + ",\"lat\":" + each.values()[0] + ",\"lon\":"
                                + each.values()[1] + "}")
                        .toList());
    }

    private static String range(int first, int last) {
        return "\"from\":" + TRIP.samples().get(first).timestamp() + ",\"to\":"
                + TRIP.samples().get(last).timestamp() + "}";
    }

    private static double distance(JsonNode tree) {
        return tree.findValues("distance").stream()
                .mapToDouble(JsonNode::asDouble)
                .sum();
    }
}
