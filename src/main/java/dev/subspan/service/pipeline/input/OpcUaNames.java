package dev.subspan.service.pipeline.input;

import dev.subspan.engine.Sample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A stream that has learned OPC UA's fields under their paths in the JSON, as earlier releases named them, keeps those names. */
final class OpcUaNames {

    static final Pattern PATH = Pattern.compile("(?:.*\\.)?Payload\\.(.+?)(?:\\.Value|\\.Body)*");

    private final Map<String, String> paths = new HashMap<>();

    OpcUaNames(List<String> learned) {
        learned.stream()
                .map(PATH::matcher)
                .filter(Matcher::matches)
                .forEach(path -> paths.putIfAbsent(path.group(1), path.group()));
    }

    Sample of(Sample sample) {
        if (paths.isEmpty() || sample.channels() == null) {
            return sample;
        }
        // A name may start with its writer's, and a second writer must not take the first one's channel.
        Map<String, String> free = new HashMap<>(paths);
        List<String> names = sample.channels().stream()
                .map(name -> Objects.requireNonNullElse(
                        free.remove(free.containsKey(name) ? name : name.substring(name.indexOf('.') + 1)), name))
                .toList();
        return new Sample(sample.id(), sample.timestamp(), names, sample.values());
    }
}
