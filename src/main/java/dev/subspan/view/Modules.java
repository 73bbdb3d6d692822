package dev.subspan.view;

import static dev.subspan.view.Resources.read;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page's ES modules, found by following its imports, so that no bundler is needed to build Subspan. */
final class Modules {

    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final String HTM = "/META-INF/resources/_static/htm/3.1.1/";
    private static final String PREACT_NOTICE =
            "htm, under the licence below, with Preact: MIT, copyright Jason Miller\n";

    /** The end of an import statement as the formatter writes it. An import of types is in a comment, and differs. */
    private static final Pattern IMPORT = Pattern.compile("(?m)(?<= from ')\\.[\\w./-]+(?=';$)");

    private Modules() {}

    /** The text of the entry and of all that it imports, by path. */
    static SortedMap<String, String> from(String entry) {
        SortedMap<String, String> modules = new TreeMap<>();
        add(entry, modules);
        return modules;
    }

    /**
     * The same as an import map's {@code data:} URLs. Nothing can be relative to those, so each import is rewritten to
     * its module's path.
     */
    static SortedMap<String, String> inlined(String entry) {
        SortedMap<String, String> modules = from(entry);
        modules.replaceAll((path, text) -> {
            String mapped = IMPORT.matcher(text).replaceAll(found -> resolve(path, found.group()));
            return "data:text/javascript;base64,"
                    + Base64.getEncoder().encodeToString(mapped.getBytes(StandardCharsets.UTF_8));
        });
        return modules;
    }

    private static void add(String path, Map<String, String> modules) {
        if (!modules.containsKey(path)) {
            String text = text(path);
            modules.put(path, text);
            for (Matcher found = IMPORT.matcher(text); found.find(); ) {
                add(resolve(path, found.group()), modules);
            }
        }
    }

    private static String resolve(String importer, String relative) {
        return URI.create(importer).resolve(relative).toString();
    }

    private static String text(String path) {
        return switch (path) {
            case "lib/d3.js" ->
                comment(read(D3 + "LICENSE")) + read(D3 + "dist/d3.min.js") + "\nexport default globalThis.d3;\n";
            case "lib/preact.js" ->
                comment(PREACT_NOTICE + read(HTM + "LICENSE")) + read(HTM + "preact/standalone.module.js");
            default -> read(path);
        };
    }

    private static String comment(String text) {
        return "/*\n" + text + "*/\n";
    }
}
