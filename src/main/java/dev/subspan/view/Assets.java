package dev.subspan.view;

import static dev.subspan.view.Resources.read;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts the dashboard's files and the report's one page together from the resources beside this class. */
public final class Assets {

    private static final Pattern SLOT = Pattern.compile("\\{\\{([a-z]+)}}");

    /** One file of the dashboard, and the path that serves it. */
    public record File(String path, String mediaType, String text) {}

    private Assets() {}

    public static List<File> dashboard() {
        Map<String, String> modules = Modules.from("dashboard.js");
        // Without these, a browser would learn of each level of imports only after it had fetched the one before.
        String preloads = modules.keySet().stream()
                .map(path -> "<link rel=\"modulepreload\" href=\"assets/" + path + "\">")
                .collect(Collectors.joining("\n"));
        List<File> files = new ArrayList<>();
        files.add(new File("/", "text/html", page("dashboard.html", Map.of("preloads", preloads))));
        files.add(new File("/assets/style.css", "text/css", style()));
        files.add(new File("/assets/icon.svg", "image/svg+xml", read("icon.svg")));
        modules.forEach((path, text) -> files.add(new File("/assets/" + path, "text/javascript", text)));
        return files;
    }

    static String report(String json) {
        String modules = Modules.inlined("report.js").entrySet().stream()
                .map(module -> '"' + module.getKey() + "\":\"" + module.getValue() + '"')
                .collect(Collectors.joining(",", "{\"imports\":{", "}}"));
        String start = "import 'report.js';";
        // With no "<" in it, nothing in the data can end its script element.
        String content = json.replace("<", "\\u003c");
        String hashes = policyHash(modules) + " " + policyHash(start);
        return page(
                "report.html",
                Map.of("content", content, "style", style(), "modules", modules, "start", start, "hashes", hashes));
    }

    /** Fills each slot with its text, which is not searched again. */
    private static String page(String template, Map<String, String> slots) {
        return SLOT.matcher(read(template))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
    }

    private static String style() {
        return read("style/base.css") + read("style/charts.css") + read("style/parts.css");
    }

    private static String policyHash(String script) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
