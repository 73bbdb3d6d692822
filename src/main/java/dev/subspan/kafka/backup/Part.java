package dev.subspan.kafka.backup;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Setting;
import dev.subspan.config.Settings;

/** A topic that a backup holds. These names are stored, so that it can be restored under another prefix. */
enum Part {
    STATE(KafkaSettings.STATE),
    DIRECTORY(KafkaSettings.DIRECTORY),
    EDITS(KafkaSettings.EDITS),
    SEGMENTS(KafkaSettings.SEGMENTS),
    DIGESTS(KafkaSettings.DIGESTS),
    EVENTS(KafkaSettings.EVENTS);

    @SuppressWarnings("ImmutableEnumChecker") // A setting's declaration never changes.
    private final Setting<String> setting;

    Part(Setting<String> setting) {
        this.setting = setting;
    }

    String topic(Settings settings) {
        return KafkaSettings.topic(settings, setting);
    }
}
