package dev.subspan.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads settings from YAML, nested or with dotted names. Values stay as written: {@code no} is not made false. */
final class YamlFile {

    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 12;
    private static final int MAX_NODES = 10_000;

    private final Path file;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private int nodes;

    private YamlFile(Path file) {
        this.file = file;
    }

    static List<Entry> entries(Path file) {
        YamlFile reader = new YamlFile(file);
        LoaderOptions options = new LoaderOptions();
        options.setMergeOnCompose(true);
        // Settings copied from a web page have no-break spaces.
        String text = text(file).replace('\u00a0', ' ');
        try {
            for (Node document : new Yaml(options).composeAll(new StringReader(text))) {
                reader.add("", document, document, 0);
            }
        } catch (MarkedYAMLException e) {
            throw new UsageException(
                    file + " line " + (e.getProblemMark().getLine() + 1) + ", column "
                            + (e.getProblemMark().getColumn() + 1) + ": not valid YAML: " + e.getProblem(),
                    e);
        } catch (YAMLException e) {
            throw new UsageException(file + ": not valid YAML: " + e.getMessage(), e);
        }
        return List.copyOf(reader.entries.values());
    }

    private static String text(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new UsageException(file + ": a settings file may have at most " + MAX_BYTES + " bytes");
            }
            Charset charset = Encodings.marked(bytes, bytes.length).orElse(StandardCharsets.UTF_8);
            return charset.equals(StandardCharsets.UTF_8)
                    ? Encodings.lenient(bytes, 0, bytes.length, () -> {})
                    : new String(bytes, charset);
        } catch (IOException e) {
            throw UsageException.cannot("read", file, e);
        }
    }

    private void add(String name, Node key, Node value, int depth) {
        String place = file + " line " + (key.getStartMark().getLine() + 1);
        if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
            throw new UsageException(place + ": too many settings, or nested too deeply");
        }
        if (value instanceof MappingNode mapping) {
            for (NodeTuple pair : mapping.getValue()) {
                String part = scalar(pair.getKeyNode(), place).strip();
                add(name.isEmpty() ? part : name + "." + part, pair.getKeyNode(), pair.getValueNode(), depth + 1);
            }
        } else if (!Tag.NULL.equals(value.getTag())) {
            if (name.isEmpty()) {
                throw new UsageException(place + ": expected settings in the form 'name: value'");
            }
            Entry earlier = entries.put(name, new Entry(name, valueText(value, place), place));
            if (earlier != null) {
                throw new UsageException(place + ": " + name + " is already set at " + earlier.place());
            }
        }
    }

    private static String valueText(Node value, String place) {
        if (value instanceof SequenceNode sequence) {
            List<String> items = new ArrayList<>();
            sequence.getValue().forEach(item -> items.add(scalar(item, place)));
            return String.join(",", items);
        }
        return scalar(value, place);
    }

    private static String scalar(Node node, String place) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw new UsageException(place + ": expected a plain value, not a list or a mapping");
    }
}
