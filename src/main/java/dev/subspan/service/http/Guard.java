package dev.subspan.service.http;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.HttpSettings;
import dev.subspan.config.Settings;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.NetUtil;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Set;
import java.util.TreeSet;

/** Decides who may call what. */
final class Guard {

    private static final String BEARER = "Bearer ";

    private final byte[] token;
    private final byte[] viewerToken;
    private final boolean onLoopback;
    private final Set<String> knownHosts = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    Guard(Settings settings, boolean onLoopback) {
        this.token = settings.get(HttpSettings.TOKEN).getBytes(StandardCharsets.UTF_8);
        viewerToken = settings.get(HttpSettings.VIEWER_TOKEN).getBytes(StandardCharsets.UTF_8);
        this.onLoopback = onLoopback;
        knownHosts.add("localhost");
        knownHosts.add(settings.get(HttpSettings.HOST));
        knownHosts.addAll(settings.get(HttpSettings.ALLOWED_HOSTS));
        String advertised = settings.get(HttpSettings.ADVERTISED_URL);
        if (!advertised.isEmpty()) {
            knownHosts.add(URI.create(advertised).getHost());
        }
    }

    /** Throws a {@link Refusal} unless the request may have that access. */
    void admit(HttpServerRequest request, Endpoint.Access access) {
        if (access == Endpoint.Access.OPEN) {
            return;
        }
        if (isFromAnotherSite(request)) {
            throw forbidden("pages of other sites cannot call this API");
        }
        if (token.length > 0) {
            requireToken(request);
        } else {
            requireKnownHost(request);
        }
        if (access == Endpoint.Access.CHANGE && !mayChange(request)) {
            throw forbidden(
                    token.length > 0
                            ? "this is a viewer's token, which changes nothing; send http.token"
                            : "this instance listens beyond loopback, so it changes nothing until http.token is set");
        }
    }

    /** For a request that may read. */
    boolean mayChange(HttpServerRequest request) {
        return token.length > 0 ? MessageDigest.isEqual(bearer(request), token) : onLoopback;
    }

    /** Browsers send Sec-Fetch-Site only to HTTPS and loopback; elsewhere Origin gives the page away. */
    private static boolean isFromAnotherSite(HttpServerRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin") && !site.equals("none");
        }
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        return origin != null
                && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader(HttpHeaders.HOST));
    }

    private void requireToken(HttpServerRequest request) {
        boolean ofViewer = viewerToken.length > 0 && MessageDigest.isEqual(bearer(request), viewerToken);
        if (!ofViewer && !mayChange(request)) {
            throw new Refusal(HttpResponseStatus.UNAUTHORIZED, "the token is wrong");
        }
    }

    private static byte[] bearer(HttpServerRequest request) {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header == null || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            throw new Refusal(HttpResponseStatus.UNAUTHORIZED, "send http.token as 'Authorization: Bearer TOKEN'");
        }
        return header.substring(BEARER.length()).strip().getBytes(StandardCharsets.UTF_8);
    }

    /** A site can point its own name at this address, which makes its pages look like ours to a browser. */
    private void requireKnownHost(HttpServerRequest request) {
        HostAndPort authority = request.authority();
        String host = authority == null ? "localhost" : authority.host();
        if (!knownHosts.contains(host) && !NetUtil.isValidIpV4Address(host) && !NetUtil.isValidIpV6Address(host)) {
            throw forbidden("the host name " + SafeText.quoted(host)
                    + " is not known here; set http.token, or add the name to http.allowed-hosts");
        }
    }

    private static Refusal forbidden(String why) {
        return new Refusal(HttpResponseStatus.FORBIDDEN, why);
    }
}
