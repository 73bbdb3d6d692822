package dev.subspan.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class SettingsPageTest {

    @Test
    void thePageIsCurrent() throws IOException {
        if (System.getProperty("regenerate") != null) {
            SettingsPage.main(new String[0]);
        }
        assertThat(SettingsPage.FILE)
                .as("rewrite it with: mvn test -Dquick -Dtest=SettingsPageTest -Dregenerate")
                .hasContent(SettingsPage.text());
    }

    @Test
    void everyDefaultIsValidAndEveryVariableIsDistinct() {
        assertThat(Catalogue.BY_NAME.values())
                .allSatisfy(setting -> assertThat(setting.name()).matches("[a-z][a-z0-9.-]*"))
                .allSatisfy(
                        setting -> assertThat(Settings.defaults().get(setting)).isNotNull())
                .extracting(Setting::variable)
                .doesNotHaveDuplicates();
    }
}
