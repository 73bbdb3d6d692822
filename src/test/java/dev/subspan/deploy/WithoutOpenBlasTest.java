package dev.subspan.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.service.Node;
import dev.subspan.service.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A platform for which no native library was packed. */
class WithoutOpenBlasTest {

    @Test
    void theServiceSaysThatItRunsOnTheSlowerLibrary() throws Exception {
        List<String> options = List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-Dorg.bytedeco.javacpp.platform=none");
        try (Rig rig = new Rig();
                Node node = new Node(options, rig.assignmentsOf())) {
            assertThat(node.awaitReady().get("/metrics")).contains("subspan_openblas 0");
            assertThat(node.log()).containsOnlyOnce("OpenBLAS does not load here");
        }
    }
}
