package dev.subspan.config;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The dashboard, the API and the metrics. */
public final class HttpSettings {

    public static final Setting<String> HOST = Setting.text("http.host", "127.0.0.1", "The address to listen on.");
    public static final Setting<Integer> PORT =
            Setting.integer("http.port", 8080, 0, 65_535, "The port to listen on (`--http-port`); 0 takes a free one.");
    public static final Setting<String> TOKEN = Setting.of(
                    "http.token",
                    "ASCII text without spaces",
                    "",
                    "The bearer token that `/api` asks for. Off loopback, nothing can be changed until one is set.",
                    HttpSettings::token)
            .asSecret();
    public static final Setting<String> VIEWER_TOKEN = Setting.of(
                    "http.viewer-token",
                    "ASCII text without spaces",
                    "",
                    "A second bearer token, which may read and `assign` and gets 403 for any change. It needs `http.token`.",
                    HttpSettings::token)
            .asSecret();
    public static final Setting<String> ADVERTISED_URL = Setting.of(
            "http.advertised-url",
            "an http or https URL",
            "",
            "Where other instances reach this one; by default the address and port that it listens on.",
            HttpSettings::url);
    public static final Setting<List<String>> ALLOWED_HOSTS = Setting.list(
            "http.allowed-hosts",
            "",
            "Host names, besides `localhost` and IP addresses, under which `/api` answers while no token is set.");
    public static final Setting<Integer> MAX_BODY_BYTES = Setting.integer(
            "http.max-body-bytes", 1 << 20, 1024, 1 << 30, "The largest request body, but for a model's import.");
    public static final Setting<Integer> MAX_MODEL_BYTES =
            Setting.integer("http.max-model-bytes", 64 << 20, 1024, 1 << 30, "The largest model that can be imported.");
    public static final Setting<Integer> MAX_CONNECTIONS = Setting.integer(
            "http.max-connections", 256, 1, 100_000, "The most open connections. One more closes the longest idle.");

    public static final Setting<Integer> METRICS_STREAMS = Setting.integer(
            "metrics.streams",
            0,
            0,
            10_000,
            "How many of this instance's streams get series under their own names, the worst first. `/metrics` needs no token.");

    private HttpSettings() {}

    /** Throws a {@link UsageException} if the viewer's token would not limit its holder. */
    public static void check(Settings settings) {
        String viewer = settings.get(VIEWER_TOKEN);
        if (!viewer.isEmpty() && (settings.get(TOKEN).isEmpty() || viewer.equals(settings.get(TOKEN)))) {
            throw new UsageException("http.viewer-token limits nothing unless http.token is set too, to another value");
        }
    }

    /** The URL, without a final slash, that leads other instances to this one once it listens on that port. */
    public static String advertisedUrl(Settings settings, int port) {
        String given = settings.get(ADVERTISED_URL);
        if (!given.isEmpty()) {
            return given;
        }
        String host = settings.get(HOST);
        return url(isWildcard(host) ? ownAddress() : host, port);
    }

    /** The URL for a browser on this machine. */
    public static String localUrl(Settings settings, int port) {
        String host = settings.get(HOST);
        return url(isWildcard(host) ? "127.0.0.1" : host, port);
    }

    private static boolean isWildcard(String host) {
        return host.equals("0.0.0.0") || host.equals("::");
    }

    private static String ownAddress() {
        List<InetAddress> addresses = new ArrayList<>();
        try {
            addresses.add(InetAddress.getLocalHost());
        } catch (UnknownHostException e) {
            addresses.add(InetAddress.getLoopbackAddress());
        }
        try {
            for (NetworkInterface card : NetworkInterface.networkInterfaces()
                    .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
                    .toList()) {
                addresses.addAll(card.isUp() ? card.inetAddresses().toList() : List.of());
            }
        } catch (SocketException e) {
            return reachable(addresses);
        }
        return reachable(addresses);
    }

    /** The first that another host could reach, IPv4 before IPv6. Debian gives a host's own name 127.0.1.1. */
    static String reachable(List<InetAddress> addresses) {
        return addresses.stream()
                .filter(address -> !address.isLoopbackAddress() && !address.isLinkLocalAddress())
                .min(Comparator.comparing(address -> !(address instanceof Inet4Address)))
                .map(address -> address.getHostAddress().replaceFirst("%.*", ""))
                .orElse("127.0.0.1");
    }

    private static String url(String host, int port) {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    private static String url(String text) {
        URI uri = URI.create(text);
        if (!text.isEmpty() && (uri.getHost() == null || !text.matches("https?://.*"))) {
            throw new IllegalArgumentException();
        }
        return text.replaceAll("/+$", "");
    }

    private static String token(String text) {
        if (!text.matches("[!-~]*")) {
            throw new IllegalArgumentException();
        }
        return text;
    }
}
