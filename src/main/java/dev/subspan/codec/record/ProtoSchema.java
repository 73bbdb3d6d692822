package dev.subspan.codec.record;

import com.squareup.wire.Syntax;
import com.squareup.wire.schema.Field.Label;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.SafeText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The messages and enums of a {@code .proto} text and of those that it imports. */
final class ProtoSchema {

    /**
     * @param type a scalar's name, or a type's name as it was written
     * @param implicit whether it is left off the wire when it is zero, so that absent does not mean missing
     */
    record Member(String name, int number, String type, boolean repeated, boolean implicit) {}

    /** A message, or with symbols an enum. */
    record Definition(
            String name,
            List<Member> members,
            List<Definition> nested,
            @Nullable Map<Long, String> symbols) {}

    private static final Pattern MAP = Pattern.compile("map<\\s*([\\w.]+)\\s*,\\s*([\\w.]+)\\s*>");

    private final Map<String, Definition> types = new HashMap<>();
    private List<Definition> messages = List.of();

    /** Imports come first. The last text is the one whose messages records name. */
    void add(String text) {
        ProtoFileElement file;
        try {
            file = ProtoParser.Companion.parse(Location.get("schema"), text);
        } catch (RuntimeException | StackOverflowError e) {
            throw new BadInput("is not valid Protobuf: " + SafeText.quoted(String.valueOf(e.getMessage())));
        }
        String scope = file.getPackageName() == null ? "" : file.getPackageName() + ".";
        messages = declare(scope, file.getTypes(), file.getSyntax() == Syntax.PROTO_3);
    }

    /** The message that a record names by its place among the file's, and then among each one's nested messages. */
    Definition message(List<Integer> places) {
        Definition found = new Definition("", List.of(), messages, null);
        for (int place : places) {
            if (place < 0 || place >= found.nested.size()) {
                throw new BadInput("the Protobuf schema has no message at " + places);
            }
            found = found.nested.get(place);
        }
        return found;
    }

    /** Looks from the innermost scope outwards. Null for a type from an import that the registry does not hold. */
    @Nullable
    Definition find(String name, Definition from) {
        if (name.startsWith(".")) {
            return types.get(name.substring(1));
        }
        String scope = from.name + ".";
        while (!types.containsKey(scope + name) && !scope.isEmpty()) {
            scope = scope.substring(0, scope.lastIndexOf('.', scope.length() - 2) + 1);
        }
        return types.get(scope + name);
    }

    /** A map is a list of entries with a key and a value. Null for any other member. */
    static @Nullable List<Member> entry(Member member) {
        Matcher map = member.type.startsWith("map<") ? MAP.matcher(member.type) : null;
        return map == null || !map.matches()
                ? null
                : List.of(
                        new Member("key", 1, map.group(1), false, true),
                        new Member("value", 2, map.group(2), false, true));
    }

    private List<Definition> declare(String scope, List<TypeElement> elements, boolean proto3) {
        List<Definition> declared = new ArrayList<>();
        for (TypeElement element : elements) {
            String name = scope + element.getName();
            if (element instanceof EnumElement choices) {
                Map<Long, String> symbols = new HashMap<>();
                choices.getConstants().forEach(each -> symbols.putIfAbsent((long) each.getTag(), each.getName()));
                types.put(name, new Definition(name, List.of(), List.of(), symbols));
            } else if (element instanceof MessageElement message) {
                List<Member> members = new ArrayList<>();
                message.getFields().forEach(field -> members.add(member(field, proto3)));
                message.getOneOfs().forEach(one -> one.getFields().forEach(field -> members.add(member(field, false))));
                Definition type =
                        new Definition(name, members, declare(name + ".", message.getNestedTypes(), proto3), null);
                types.put(name, type);
                declared.add(type);
            }
        }
        return declared;
    }

    private static Member member(FieldElement field, boolean proto3) {
        Label label = field.getLabel();
        return new Member(
                field.getName(), field.getTag(), field.getType(), label == Label.REPEATED, proto3 && label == null);
    }
}
