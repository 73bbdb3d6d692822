package dev.subspan.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the reference page of the settings from their declarations. */
public final class SettingsPage {

    static final Path FILE = Path.of("docs", "settings.md");

    private static final String INTRODUCTION = """
            # Settings

            Nothing needs to be set. A setting can be given in three ways; flags beat variables, which beat the file.

            | Way | Example |
            | --- | --- |
            | Flag | `--set model.half-life=5000` |
            | Variable: `SUBSPAN_` and the name in capitals, with `_` for `.` and `-` | `SUBSPAN_MODEL_HALF_LIFE=5000` |
            | YAML file, nested or with dotted names: `--config` [config/subspan.yaml](../config/subspan.yaml) | `model: {half-life: 5000}` |

            - An unknown name or a bad value stops the program with one line that names it. The variables that Kubernetes
              sets for a Service, such as `SUBSPAN_SERVICE_HOST`, are passed over.
            - Any other `kafka.*` setting goes to the Kafka clients without its prefix: `kafka.security.protocol=SSL`, or
              `SUBSPAN_KAFKA_SECURITY_PROTOCOL=SSL`.
            - A time has a unit: `100ms`, `30s`, `5m`, `2h`, `7d`. A list has commas between its items, or is a YAML list.
            - A [fleet](health.md#fleets) has its own `model.*` and `health.*` settings, which beat the shared ones:
              `fleets: {pumps: {match: "pump-.*", health: {sensitivity: high}}}`, or `SUBSPAN_FLEETS_PUMPS_MATCH`.
            - Secrets are never printed. Give them as variables, since other users of a machine can see flags.

            This page is generated from the declarations in `dev.subspan.config`:
            `mvn test -Dquick -Dtest=SettingsPageTest -Dregenerate` rewrites it.
            """;

    private SettingsPage() {}

    public static void main(String[] args) throws IOException {
        Files.writeString(FILE, text());
    }

    static String text() {
        StringBuilder page = new StringBuilder(INTRODUCTION);
        for (Catalogue.Group group : Catalogue.GROUPS) {
            page.append("\n## %s\n\n| Name | Default | Value | Meaning |\n| --- | --- | --- | --- |\n"
                    .formatted(group.title()));
            for (Setting<?> setting : group.settings()) {
                page.append("| `%s` | %s | %s | %s |\n"
                        .formatted(
                                setting.name(),
                                setting.defaultText().isEmpty() ? "" : "`" + setting.defaultText() + "`",
                                setting.accepts() + (setting.secret() ? ", secret" : ""),
                                setting.description().replace("|", "\\|")));
            }
        }
        return page.toString();
    }
}
