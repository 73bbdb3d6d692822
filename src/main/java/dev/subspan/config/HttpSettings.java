package dev.subspan.config;

/** The dashboard, the API and the metrics. */
public final class HttpSettings {

    public static final Setting<String> HOST = Setting.text("http.host", "127.0.0.1", "The address to listen on.");
    public static final Setting<Integer> PORT =
            Setting.integer("http.port", 8080, 0, 65_535, "The port to listen on (`--http-port`); 0 takes a free one.");

    private HttpSettings() {}
}
