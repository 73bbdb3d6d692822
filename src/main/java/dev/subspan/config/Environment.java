package dev.subspan.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads {@code SUBSPAN_*} variables. */
final class Environment {

    private static final String PREFIX = "SUBSPAN_";

    // Kubernetes sets these for each Service whose name starts with "subspan".
    private static final Pattern LINK_NAME =
            Pattern.compile(".*_(SERVICE_(HOST|PORT(_.+)?)|PORT_\\d+_(TCP|UDP|SCTP).*)");
    private static final Pattern LINK_VALUE = Pattern.compile("(tcp|udp|sctp)://.*");

    private Environment() {}

    static String variable(String name) {
        return PREFIX + name.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
    }

    static List<Entry> entries(Map<String, String> environment) {
        Map<String, String> names = new TreeMap<>();
        Catalogue.BY_NAME.keySet().forEach(name -> names.put(variable(name), name));
        List<Entry> entries = new ArrayList<>();
        new TreeMap<>(environment).forEach((variable, text) -> {
            if (!variable.startsWith(PREFIX) || isServiceLink(variable, text)) {
                return;
            }
            for (String part : Fleets.parts()) {
                String start = variable(Fleets.PREFIX);
                String end = "_" + variable(part).substring(PREFIX.length());
                if (variable.startsWith(start)
                        && variable.substring(start.length()).endsWith(end)) {
                    String fleet = variable.substring(start.length(), variable.length() - end.length());
                    names.put(variable, Fleets.PREFIX + fleet.toLowerCase(Locale.ROOT) + "." + part);
                }
            }
            String dotted =
                    variable.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.');
            if (!names.containsKey(variable) && !dotted.startsWith(Settings.KAFKA_PREFIX)) {
                throw new UsageException("unknown variable " + variable + "; did you mean "
                        + Nearest.to(variable, names.keySet()) + "?");
            }
            entries.add(new Entry(names.getOrDefault(variable, dotted), text, variable));
        });
        return entries;
    }

    private static boolean isServiceLink(String variable, String text) {
        return LINK_NAME.matcher(variable).matches()
                || (variable.endsWith("_PORT") && LINK_VALUE.matcher(text).matches());
    }
}
