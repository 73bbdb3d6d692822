package dev.subspan.codec.record;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DurationProto;
import com.google.protobuf.TimestampProto;
import com.google.protobuf.WrappersProto;
import com.squareup.wire.Syntax;
import com.squareup.wire.schema.Field.Label;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.OptionElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of a {@code .proto} file and of those that it imports, parsed by Wire, as descriptors for Protobuf's own reader. */
final class ProtoSchema {

    private static final Pattern MAP = Pattern.compile("map<\\s*([\\w.]+)\\s*,\\s*([\\w.]+)\\s*>");
    private static final Pattern SCALAR = Pattern.compile("double|float|bool|string|bytes|([su]?int|s?fixed)(32|64)");

    /** Wire does not know editions. Their syntax is that of Protobuf 3, but for a few words that say nothing of values. */
    private static final Pattern EDITION = Pattern.compile("\\bedition\\s*=\\s*[\"']\\d+[\"']");

    /** Marks a field that is left off the wire when it is zero, in its JSON name, which the reader does not use. */
    private static final String IMPLICIT = "implicit ";

    private final List<FileDescriptor> files = new ArrayList<>(
            List.of(TimestampProto.getDescriptor(), DurationProto.getDescriptor(), WrappersProto.getDescriptor()));

    /** A registry knows these without holding them. */
    ProtoSchema() {
        add(
                "syntax = \"proto3\"; package confluent.type; message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }");
        add("syntax = \"proto3\"; package google.type; message Decimal { string value = 1; }");
    }

    static boolean isImplicit(FieldDescriptor field) {
        return field.getJsonName().startsWith(IMPLICIT);
    }

    /** Imports come first. The last text is the one whose messages records name. */
    void add(String text) {
        try {
            boolean edition = EDITION.matcher(text).find();
            ProtoFileElement parsed = ProtoParser.Companion.parse(
                    Location.get("schema"),
                    !edition
                            ? text
                            : EDITION.matcher(text)
                                    .replaceFirst("syntax = \"proto3\"")
                                    .replaceAll("\\breserved\\s[\\w\\s,]*;|\\b(export|local)\\s+(?=message|enum)", ""));
            DescriptorProto.Builder top = DescriptorProto.newBuilder();
            declare(
                    parsed.getTypes(),
                    top,
                    isImplicit(parsed.getOptions(), !edition && parsed.getSyntax() == Syntax.PROTO_3));
            FileDescriptorProto.Builder file = FileDescriptorProto.newBuilder()
                    .setName(files.size() + ".proto")
                    .setPackage(Objects.requireNonNullElse(parsed.getPackageName(), ""))
                    .addAllMessageType(top.getNestedTypeList())
                    .addAllEnumType(top.getEnumTypeList());
            files.forEach(earlier -> file.addDependency(earlier.getName()));
            files.add(FileDescriptor.buildFrom(file.build(), files.toArray(FileDescriptor[]::new), true));
        } catch (DescriptorValidationException | RuntimeException | StackOverflowError e) {
            throw new BadInput("is not valid Protobuf: " + SafeText.quoted(String.valueOf(e.getMessage())));
        }
    }

    /** The message that a record names by its place among the file's, and then among each one's nested messages. */
    Descriptor message(List<Integer> places) {
        Descriptor found = null;
        for (int place : places) {
            List<Descriptor> choices =
                    found == null ? files.get(files.size() - 1).getMessageTypes() : found.getNestedTypes();
            if (place < 0 || place >= choices.size()) {
                throw new BadInput("the Protobuf schema has no message at " + places);
            }
            found = choices.get(place);
        }
        return Objects.requireNonNull(found);
    }

    private static void declare(List<TypeElement> types, DescriptorProto.Builder scope, boolean implicit) {
        for (TypeElement type : types) {
            if (type instanceof EnumElement choices) {
                EnumDescriptorProto.Builder declared =
                        scope.addEnumTypeBuilder().setName(type.getName());
                choices.getConstants()
                        .forEach(each -> declared.addValueBuilder()
                                .setName(each.getName())
                                .setNumber(each.getTag()));
            } else if (type instanceof MessageElement message) {
                DescriptorProto.Builder declared = scope.addNestedTypeBuilder().setName(type.getName());
                declared.getOptionsBuilder().setMapEntry(says(message.getOptions(), "map_entry", "true"));
                declare(message.getNestedTypes(), declared, implicit);
                message.getFields()
                        .forEach(field -> declare(
                                field, declared, isImplicit(field.getOptions(), implicit) && field.getLabel() == null));
                message.getOneOfs().forEach(one -> {
                    declared.addOneofDeclBuilder().setName(one.getName());
                    one.getFields()
                            .forEach(field ->
                                    declare(field, declared, false).setOneofIndex(declared.getOneofDeclCount() - 1));
                });
            }
        }
    }

    private static FieldDescriptorProto.Builder declare(
            FieldElement field, DescriptorProto.Builder in, boolean implicit) {
        Matcher map = MAP.matcher(field.getType());
        String type = field.getType();
        if (map.matches()) {
            DescriptorProto.Builder entry = in.addNestedTypeBuilder().setName("EntryOf" + field.getTag());
            entry.getOptionsBuilder().setMapEntry(true);
            field(entry, "key", 1, map.group(1), true);
            field(entry, "value", 2, map.group(2), true);
            type = entry.getName();
        }
        FieldDescriptorProto.Builder declared = field(in, field.getName(), field.getTag(), type, implicit);
        return map.matches() || field.getLabel() == Label.REPEATED
                ? declared.setLabel(FieldDescriptorProto.Label.LABEL_REPEATED)
                : declared;
    }

    private static FieldDescriptorProto.Builder field(
            DescriptorProto.Builder in, String name, int number, String type, boolean implicit) {
        FieldDescriptorProto.Builder field =
                in.addFieldBuilder().setName(name).setNumber(number).setJsonName(implicit ? IMPLICIT + name : name);
        return SCALAR.matcher(type).matches()
                ? field.setType(FieldDescriptorProto.Type.valueOf("TYPE_" + type.toUpperCase(Locale.ROOT)))
                : field.setTypeName(type);
    }

    private static boolean isImplicit(List<OptionElement> options, boolean inherited) {
        return says(options, "field_presence", "IMPLICIT") || (inherited && !says(options, "field_presence", ""));
    }

    private static boolean says(List<OptionElement> options, String name, String value) {
        return options.stream()
                .map(OptionElement::toSchema)
                .anyMatch(option -> option.contains(name) && option.contains(value));
    }
}
