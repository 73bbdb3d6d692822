package dev.subspan.view;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the dashboard's files and the report's one page together from the resources beside this class. */
public final class Assets {

    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final List<String> PICTURES = List.of(
            "marks.js",
            "signal.js",
            "picking.js",
            "timeline.js",
            "plane.js",
            "cards.js",
            "facts.js",
            "lists.js",
            "stream.js");
    private static final Pattern SLOT = Pattern.compile("\\{\\{([a-z.]+)}}");

    /** One file of the dashboard, and the path that serves it. */
    public record File(String path, String mediaType, String text) {}

    private Assets() {}

    public static List<File> dashboard() {
        return List.of(
                new File("/", "text/html", page("dashboard.html", Map.of())),
                new File("/assets/style.css", "text/css", style()),
                new File("/assets/icon.svg", "image/svg+xml", read("icon.svg")),
                new File("/assets/d3.js", "text/javascript", d3()),
                new File("/assets/uplot.js", "text/javascript", uPlot()),
                new File("/assets/dashboard.js", "text/javascript", script("fleet.js", "past.js", "dashboard.js")));
    }

    static String report(String json) {
        String script = d3() + uPlot() + script("report.js");
        // With no "<" in it, nothing in the data can end its script element.
        String content = json.replace("<", "\\u003c");
        return page(
                "report.html",
                Map.of("content", content, "style", style(), "script", script, "hash", policyHash(script)));
    }

    /** Fills each slot with its given text, or with the resource that it names. Filled text is not searched again. */
    private static String page(String template, Map<String, String> given) {
        return SLOT.matcher(read(template)).replaceAll(slot -> {
            String text = given.get(slot.group(1));
            return Matcher.quoteReplacement(text == null ? read(slot.group(1)) : text);
        });
    }

    private static String d3() {
        return "/*\n" + read(D3 + "LICENSE") + "*/\n" + read(D3 + "dist/d3.min.js");
    }

    private static String uPlot() {
        return "\n/*\n" + read(UPLOT + "LICENSE") + "*/\n" + read(UPLOT + "dist/uPlot.iife.min.js");
    }

    private static String style() {
        return read(UPLOT + "dist/uPlot.min.css") + "\n" + read("style.css");
    }

    private static String script(String... main) {
        return Stream.concat(PICTURES.stream(), Stream.of(main))
                .map(Assets::read)
                .collect(Collectors.joining("\n", ";(() => {\n'use strict';\n", "})();\n"));
    }

    private static String policyHash(String script) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
            return "sha256-" + Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A browser hashes a script with plain line ends, whatever a checkout has made of them. */
    private static String read(String resource) {
        try (InputStream in = Assets.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IllegalStateException(resource + " is not on the class path");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
