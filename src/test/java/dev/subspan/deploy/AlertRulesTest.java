package dev.subspan.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.subspan.Tools;
import java.io.File;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class AlertRulesTest {

    private static final String RULES = "config/prometheus/alerts.yml";
    private static final String TESTS = "config/prometheus/alerts.test.yml";

    @Test
    void everyAlertHasAUnitTestAndPassesIt() throws Exception {
        assertThat(yaml(TESTS).findValuesAsText("alertname"))
                .hasSameElementsAs(yaml(RULES).findValuesAsText("alert"));
        String promtool = Tools.require("promtool").toString();
        assertThat(Tools.output(new ProcessBuilder(promtool, "test", "rules", TESTS)))
                .contains("SUCCESS");
    }

    @Test
    void thePrometheusOperatorGetsTheSameRules() throws Exception {
        assertThat(yaml("k8s/components/prometheus-operator/rules.yaml").get("spec"))
                .isEqualTo(yaml(RULES));
    }

    private static JsonNode yaml(String file) throws IOException {
        return new YAMLMapper().readTree(new File(file));
    }
}
