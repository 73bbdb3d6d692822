package dev.subspan.codec.record;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import java.util.List;

/** Builds Sparkplug B payloads, by the field numbers of the specification. */
public final class Sparkplug {

    public static final int INT_16 = 2;
    public static final int UINT_32 = 7;
    public static final int DOUBLE = 10;

    private final UnknownFieldSet.Builder message = UnknownFieldSet.newBuilder();

    public static byte[] payload(long time, List<Sparkplug> metrics) {
        Sparkplug payload = new Sparkplug().whole(1, time).whole(3, 0);
        metrics.forEach(metric -> payload.nested(2, metric));
        return payload.message.build().toByteArray();
    }

    public static Sparkplug born(String name, int alias, int type) {
        return alias(alias).text(1, name).whole(4, type);
    }

    public static Sparkplug alias(int alias) {
        return new Sparkplug().whole(2, alias);
    }

    public Sparkplug value(double value) {
        return with(13, Field.newBuilder().addFixed64(Double.doubleToLongBits(value)));
    }

    public Sparkplug intValue(long bits) {
        return whole(10, bits);
    }

    public Sparkplug quality(int code) {
        return nested(
                9,
                new Sparkplug()
                        .text(1, "Quality")
                        .nested(2, new Sparkplug().whole(1, 3).whole(3, code)));
    }

    public Sparkplug member(String name, double value) {
        return nested(
                18, new Sparkplug().nested(2, new Sparkplug().text(1, name).value(value)));
    }

    private Sparkplug whole(int number, long value) {
        return with(number, Field.newBuilder().addVarint(value));
    }

    private Sparkplug text(int number, String value) {
        return with(number, Field.newBuilder().addLengthDelimited(ByteString.copyFromUtf8(value)));
    }

    private Sparkplug nested(int number, Sparkplug inner) {
        return with(
                number,
                Field.newBuilder().addLengthDelimited(inner.message.build().toByteString()));
    }

    private Sparkplug with(int number, Field.Builder field) {
        message.mergeField(number, field.build());
        return this;
    }
}
