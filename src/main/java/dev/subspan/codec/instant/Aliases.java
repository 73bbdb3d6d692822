package dev.subspan.codec.instant;

import dev.subspan.codec.record.Piece;
import dev.subspan.codec.record.Piece.Text;
import dev.subspan.codec.record.SparkplugForm;
import dev.subspan.codec.text.Hint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Names for readings that carry only a number, their alias. A source such as Sparkplug gives each name with its
 * alias and its type once, in a birth message. In JSON, a channel that came before its birth keeps the name it then got.
 */
public final class Aliases {

    /**
     * All that is known.
     *
     * @param names the channel of each alias
     * @param renamed for a name that came late, its channel
     * @param types each channel's {@link Piece#TYPE}
     */
    public record State(Map<String, String> names, Map<String, String> renamed, Map<String, String> types) {
        public static final State NONE = new State(Map.of(), Map.of(), Map.of());
    }

    private static final String UNNAMED = "alias ";
    private static final int MOST = 100_000;

    private final Map<String, String> names;
    private final Map<String, String> renamed;
    private final Map<String, String> types;

    public Aliases(State state) {
        names = new LinkedHashMap<>(state.names);
        renamed = new LinkedHashMap<>(state.renamed);
        types = new LinkedHashMap<>(state.types);
    }

    public State state() {
        return new State(new LinkedHashMap<>(names), new LinkedHashMap<>(renamed), new LinkedHashMap<>(types));
    }

    /** Whether no birth has come. */
    public boolean isEmpty() {
        return names.isEmpty();
    }

    /** The alias of a piece that has no name and that no birth has named, or null. */
    public @Nullable String unknown(Piece piece) {
        Text alias = aliasOf(piece);
        return alias != null && piece.text(nameField(alias)).isEmpty() && !names.containsKey(alias.value())
                ? alias.value()
                : null;
    }

    /** Whether the piece gives an alias a name that it has not had. */
    public boolean isChangedBy(Piece piece) {
        Text alias = aliasOf(piece);
        String name = alias == null || alias.value().isEmpty() ? "" : piece.text(nameField(alias));
        return alias != null
                && !name.isEmpty()
                && !renamed.getOrDefault(name, name).equals(names.get(alias.value()));
    }

    /** The pieces with names in place of their aliases, and with the signs and the items that their types give. */
    public List<Piece> resolve(List<Piece> pieces) {
        return pieces.isEmpty() || !pieces.get(0).listed()
                ? pieces
                : pieces.stream()
                        .map(this::resolve)
                        .filter(piece -> piece.values().length > 0)
                        .toList();
    }

    private Piece resolve(Piece piece) {
        Text alias = aliasOf(piece);
        if (alias == null || !piece.isBare()) {
            return piece;
        }
        String field = nameField(alias);
        String channel = channel(alias.value(), piece.text(field));
        String type = piece.text(Piece.TYPE);
        if (!type.isEmpty() && Character.isDigit(type.charAt(0)) && types.size() < MOST) {
            types.put(channel, type);
        }
        String bytes = piece.text(SparkplugForm.BYTES);
        double[] values = !bytes.isEmpty()
                ? SparkplugForm.items(bytes, types.get(channel))
                : type.equals(Piece.UNTYPED)
                        ? new double[] {SparkplugForm.typed(piece.values()[0], types.get(channel))}
                        : piece.values();
        List<String> fields = bytes.isEmpty()
                ? piece.fields()
                : IntStream.range(0, values.length).mapToObj(Integer::toString).toList();
        List<Text> texts = new ArrayList<>(piece.texts());
        texts.removeIf(text -> text.equals(alias)
                || List.of(field, Piece.TYPE, SparkplugForm.BYTES).contains(text.field()));
        texts.add(0, new Text(field, alias.rank() < 0 ? alias.rank() : Hint.TAG.rank("name"), channel));
        return new Piece(
                texts,
                piece.time(),
                fields,
                SparkplugForm.isHousekeeping(channel) ? new double[0] : values,
                piece.quality(),
                true,
                piece.unpicked());
    }

    private String channel(String alias, String name) {
        String known = names.get(alias);
        if (!name.isEmpty() && known != null && known.startsWith(UNNAMED) && !renamed.containsValue(known)) {
            renamed.putIfAbsent(name, known);
        }
        String channel = name.isEmpty() ? (known == null ? UNNAMED + alias : known) : renamed.getOrDefault(name, name);
        if (!alias.isEmpty() && (known != null || names.size() < MOST)) {
            names.put(alias, channel);
        }
        return channel;
    }

    private static @Nullable Text aliasOf(Piece piece) {
        for (Text text : piece.texts()) {
            // An alias in words is a name already.
            if (piece.listed()
                    && text.field().endsWith(".alias")
                    && (!piece.text(Piece.TYPE).isEmpty()
                            || text.value().chars().allMatch(Character::isDigit))) {
                return text;
            }
        }
        return null;
    }

    private static String nameField(Text alias) {
        return alias.field().substring(0, alias.field().length() - "alias".length()) + "name";
    }
}
