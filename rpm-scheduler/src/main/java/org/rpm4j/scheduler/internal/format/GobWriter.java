package org.rpm4j.scheduler.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;

/** Writes values in gob, the serialization format of Go's standard library. */
final class GobWriter {
    private static final int BOOL = 1;
    private static final int INT = 2;
    private static final int STRING = 6;

    /** The numbers, from 1, of the fields of gob's wireType that describe a struct and a type that marshals itself. */
    private static final int STRUCT_DESCRIPTION = 3;

    private static final int MARSHALER_DESCRIPTION = 6;

    private final ByteArrayOutputStream stream = new ByteArrayOutputStream();

    byte[] toByteArray() {
        return stream.toByteArray();
    }

    GobWriter writeBoolean(boolean value) {
        return message(new GobWriter().signed(BOOL).unsigned(0).unsigned(value ? 1 : 0));
    }

    GobWriter writeInteger(int value) {
        return message(new GobWriter().signed(INT).unsigned(0).signed(value));
    }

    GobWriter writeString(String value) {
        return message(new GobWriter().signed(STRING).unsigned(0).string(value));
    }

    /** Defines a struct type whose fields are all strings. */
    GobWriter defineStruct(int type, String name, List<String> fields) {
        GobWriter description = new GobWriter()
                .signed(-type)
                .unsigned(STRUCT_DESCRIPTION)
                .unsigned(1)
                .nameAndType(name, type)
                .unsigned(1)
                .unsigned(fields.size());
        fields.forEach(field -> description.nameAndType(field, STRING));
        return message(description.unsigned(0).unsigned(0));
    }

    /**
     * Writes a struct of strings. Each field is introduced by its distance from the previous one, and empty fields are
     * omitted.
     */
    GobWriter writeStruct(int type, List<String> values) {
        GobWriter struct = new GobWriter().signed(type);
        int previous = -1;
        for (int field = 0; field < values.size(); field++) {
            if (values.get(field).isEmpty()) continue;
            struct.unsigned(field - previous).string(values.get(field));
            previous = field;
        }
        return message(struct.unsigned(0));
    }

    /** Defines a type that implements Go's BinaryMarshaler through a pointer, whose own id is the next one. */
    GobWriter defineMarshaler(int type) {
        return message(new GobWriter()
                .signed(-type)
                .unsigned(MARSHALER_DESCRIPTION)
                .unsigned(1)
                .unsigned(2)
                .signed(type + 1)
                .unsigned(0)
                .unsigned(0)
                .unsigned(0));
    }

    GobWriter writeMarshaled(int type, byte[] value) {
        return message(new GobWriter().signed(type).unsigned(0).bytes(value));
    }

    private GobWriter nameAndType(String name, int type) {
        return unsigned(1).string(name).unsigned(1).signed(type).unsigned(0);
    }

    private GobWriter message(GobWriter body) {
        return bytes(body.toByteArray());
    }

    private GobWriter string(String value) {
        return bytes(value.getBytes(UTF_8));
    }

    private GobWriter bytes(byte[] value) {
        unsigned(value.length);
        stream.writeBytes(value);
        return this;
    }

    /** The lowest bit of a signed number is its sign. */
    private GobWriter signed(int value) {
        return unsigned(value < 0 ? (~value << 1) | 1 : value << 1);
    }

    /** A number below 128 is one byte. A larger one is preceded by its negated length. */
    private GobWriter unsigned(int value) {
        int length = (Integer.SIZE - Integer.numberOfLeadingZeros(value | 1) + 7) / 8;
        if (value >= 128) stream.write(-length);
        for (int i = length - 1; i >= 0; i--) stream.write(value >>> (8 * i));
        return this;
    }
}
