package dev.subspan.codec.record;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnknownFieldSet;
import dev.subspan.codec.record.Field.Section;
import dev.subspan.codec.record.ProtoSchema.Definition;
import dev.subspan.codec.record.ProtoSchema.Member;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A Protobuf message, by its schema. Fields are treated as in JSON. */
final class ProtobufForm {

    private static final Set<String> VARINTS = Set.of("int32", "int64", "uint32", "uint64", "sint32", "sint64", "bool");
    private static final Set<String> FIXED_32 = Set.of("float", "fixed32", "sfixed32");
    private static final Set<String> FIXED_64 = Set.of("double", "fixed64", "sfixed64");
    private static final Pattern WRAPPER =
            Pattern.compile("\\.?google\\.protobuf\\.(Double|Float|U?Int32|U?Int64|Bool|String)Value");

    private final RowBuilder rows;
    private ProtoSchema schema = new ProtoSchema();

    ProtobufForm(RowBuilder rows) {
        this.rows = rows;
    }

    /** Reads the places that name a record's message. None stand for the first. */
    static List<Integer> places(CodedInputStream in) throws IOException {
        int count = in.isAtEnd() ? 0 : in.readSInt32();
        if (count < 0 || count > Limits.DEPTH) {
            throw new IOException("it does not name its message");
        }
        List<Integer> places = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            places.add(in.readSInt32());
        }
        return count == 0 ? List.of(0) : places;
    }

    void read(ProtoSchema known, List<Integer> places, ByteString bytes) throws IOException {
        schema = known;
        Definition type = schema.message(places);
        UnknownFieldSet message = UnknownFieldSet.parseFrom(bytes);
        rows.begin();
        for (Member member : type.members()) {
            part(type, member, message.getField(member.number()));
        }
        rows.end();
    }

    /** {@code values}, {@code fields} and {@code tags} mean what they do in JSON. */
    private void part(Definition in, Member member, UnknownFieldSet.Field wire) throws IOException {
        String name = member.name();
        boolean named = !member.repeated() && (ProtoSchema.entry(member) != null || isMessage(in, member));
        if (name.equals("values") && member.repeated() && isNumber(member.type())) {
            rows.openChannels(true);
            for (long bits : numbers(member.type(), wire)) {
                rows.next(number(member.type(), bits));
            }
            rows.seal();
        } else if (named && (name.equals("values") || name.equals("fields"))) {
            rows.openChannels(false);
            member(in, member, wire, rows.root(name.equals("values") ? Section.VALUES : Section.FIELDS), 1);
            rows.seal();
        } else if (named && name.equals("tags")) {
            member(in, member, wire, rows.root(Section.TAGS), 1);
        } else {
            if (name.equals("values") && member.repeated() && isMessage(in, member)) {
                rows.openReadings();
            }
            member(in, member, wire, rows.root(Section.BODY).child(name), 1);
        }
    }

    private void member(Definition in, Member member, UnknownFieldSet.Field wire, Field field, int depth)
            throws IOException {
        if (depth > Limits.DEPTH) {
            throw new BadInput("Protobuf nested deeper than " + Limits.DEPTH + " levels");
        }
        List<Member> entry = ProtoSchema.entry(member);
        Definition type = isNumber(member.type()) ? null : schema.find(member.type(), in);
        Map<Long, String> symbols = type == null ? null : type.symbols();
        if (entry != null) {
            for (ByteString bytes : wire.getLengthDelimitedList()) {
                UnknownFieldSet pair = UnknownFieldSet.parseFrom(bytes);
                member(in, entry.get(1), pair.getField(2), field.child(key(entry.get(0), pair.getField(1))), depth + 1);
            }
        } else if (isNumber(member.type()) || symbols != null) {
            List<Long> all = given(member, numbers(symbols == null ? member.type() : "int32", wire), 0L);
            for (int i = 0; i < all.size(); i++) {
                scalar(member.type(), symbols, all.get(i), member.repeated() ? field.item(i) : field);
            }
        } else if (member.type().equals("string")) {
            List<ByteString> all = given(member, wire.getLengthDelimitedList(), ByteString.EMPTY);
            for (int i = 0; i < all.size(); i++) {
                rows.text(member.repeated() ? field.item(i) : field, all.get(i).toStringUtf8());
            }
        } else if (!member.type().equals("bytes")) {
            List<ByteString> all = wire.getLengthDelimitedList();
            // The parts of one message that was written in several are read as one.
            all = member.repeated() || all.size() < 2 ? all : List.of(ByteString.copyFrom(all));
            for (int i = 0; i < all.size(); i++) {
                message(member.type(), type, all.get(i), member.repeated() ? field.item(i) : field, depth);
            }
        }
    }

    private void message(String written, @Nullable Definition type, ByteString bytes, Field field, int depth)
            throws IOException {
        UnknownFieldSet message = UnknownFieldSet.parseFrom(bytes);
        Matcher wrapper = WRAPPER.matcher(written);
        if (written.endsWith("google.protobuf.Timestamp")) {
            rows.time(field, 1000 * whole(message.getField(1)) + whole(message.getField(2)) / 1_000_000);
        } else if (written.endsWith("google.protobuf.Duration")) {
            rows.number(field, (double) whole(message.getField(1)) + (double) whole(message.getField(2)) / 1e9);
        } else if (wrapper.matches()) {
            Member value = new Member("value", 1, wrapper.group(1).toLowerCase(Locale.ROOT), false, true);
            member(new Definition("", List.of(), List.of(), null), value, message.getField(1), field, depth);
        } else if (type != null) {
            for (Member member : type.members()) {
                member(type, member, message.getField(member.number()), field.child(member.name()), depth + 1);
            }
        }
    }

    private void scalar(String type, @Nullable Map<Long, String> symbols, long bits, Field field) {
        if (symbols != null) {
            rows.text(field, symbols.getOrDefault(bits, "unknown"));
        } else if (type.equals("bool")) {
            rows.flag(field, bits != 0);
        } else if (field.isChannel() || type.equals("float") || type.equals("double")) {
            rows.number(field, number(type, bits));
        } else {
            rows.text(field, digits(type, bits));
        }
    }

    private boolean isMessage(Definition in, Member member) {
        Definition type = schema.find(member.type(), in);
        return type != null && type.symbols() == null;
    }

    /** Of a single field the last value counts. */
    private static <T> List<T> given(Member member, List<T> sent, T zero) {
        if (member.repeated()) {
            return sent;
        }
        return sent.isEmpty() ? (member.implicit() ? List.of(zero) : sent) : sent.subList(sent.size() - 1, sent.size());
    }

    private static String key(Member key, UnknownFieldSet.Field wire) throws IOException {
        return isNumber(key.type())
                ? digits(key.type(), given(key, numbers(key.type(), wire), 0L).get(0))
                : given(key, wire.getLengthDelimitedList(), ByteString.EMPTY)
                        .get(0)
                        .toStringUtf8();
    }

    private static boolean isNumber(String type) {
        return VARINTS.contains(type) || FIXED_32.contains(type) || FIXED_64.contains(type);
    }

    /** The bits of each number, packed or not. Bits of another size mean that the record has another schema. */
    private static List<Long> numbers(String type, UnknownFieldSet.Field wire) throws IOException {
        List<Long> all = new ArrayList<>(VARINTS.contains(type) ? wire.getVarintList() : List.of());
        if (FIXED_64.contains(type)) {
            all.addAll(wire.getFixed64List());
        } else if (FIXED_32.contains(type)) {
            wire.getFixed32List().forEach(bits -> all.add((long) bits));
        }
        if (all.size()
                < wire.getVarintList().size()
                        + wire.getFixed32List().size()
                        + wire.getFixed64List().size()) {
            throw new IOException("a field is not of the type " + type);
        }
        for (ByteString packed : wire.getLengthDelimitedList()) {
            CodedInputStream in = packed.newCodedInput();
            while (!in.isAtEnd()) {
                all.add(
                        VARINTS.contains(type)
                                ? in.readInt64()
                                : FIXED_64.contains(type) ? in.readFixed64() : in.readFixed32());
            }
        }
        return all;
    }

    private static long whole(UnknownFieldSet.Field wire) {
        List<Long> sent = wire.getVarintList();
        return sent.isEmpty() ? 0 : sent.get(sent.size() - 1);
    }

    private static double number(String type, long bits) {
        return switch (type) {
            case "double" -> Double.longBitsToDouble(bits);
            case "float" -> Float.intBitsToFloat((int) bits);
            case "uint64", "fixed64" -> bits < 0 ? 0x1p64 + (double) bits : (double) bits;
            default -> (double) signed(type, bits);
        };
    }

    private static String digits(String type, long bits) {
        return type.equals("uint64") || type.equals("fixed64")
                ? Long.toUnsignedString(bits)
                : Long.toString(signed(type, bits));
    }

    private static long signed(String type, long bits) {
        return switch (type) {
            case "sint32", "sint64" -> CodedInputStream.decodeZigZag64(bits);
            case "uint32", "fixed32" -> bits & 0xffff_ffffL;
            case "int32", "sfixed32" -> (int) bits;
            default -> bits;
        };
    }
}
