package dev.subspan.config;

import dev.subspan.engine.HealthOptions;
import dev.subspan.engine.HealthOptions.Sensitivity;

/** When a stream has departed from its baseline. */
public final class HealthSettings {

    public static final Setting<Sensitivity> SENSITIVITY = Setting.choice(
            "health.sensitivity",
            HealthOptions.DEFAULTS.sensitivity(),
            "How near to the healthy samples the limits lie. `high` finds smaller faults, and raises more false alarms.");
    public static final Setting<HealthOptions> PERSIST = Setting.of(
            "health.persist",
            "a number of samples, or a time such as `10m`",
            HealthOptions.DEFAULTS.persistSamples(),
            "How long a departure must last before its event.",
            HealthSettings::persist);

    private HealthSettings() {}

    public static HealthOptions options(Settings settings) {
        return settings.get(PERSIST).withSensitivity(settings.get(SENSITIVITY));
    }

    private static HealthOptions persist(String text) {
        return text.matches("[\\d_]+")
                ? new HealthOptions(Sensitivity.NORMAL, Math.max(1, (int) Values.whole(text, 0, Integer.MAX_VALUE)), 0)
                : new HealthOptions(
                        Sensitivity.NORMAL,
                        1,
                        Values.duration(text, "0", "365d").toMillis());
    }
}
