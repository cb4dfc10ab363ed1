package org.rpm4j.scheduler.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Reads the values of a gob stream, whose types the caller knows. Whatever is malformed is an
 * {@link IllegalArgumentException}.
 */
public final class GobReader {
    private final ByteBuffer stream;

    public GobReader(byte[] bytes) {
        stream = ByteBuffer.wrap(bytes);
    }

    /** Returns the next message that holds a value. One with a negative type defines that type. */
    private ByteBuffer value() {
        while (true) {
            ByteBuffer message = ByteBuffer.wrap(bytes(stream));
            if ((unsigned(message) & 1) == 0) return message;
        }
    }

    /** A value that is not a struct is preceded by a zero. */
    private ByteBuffer single() {
        ByteBuffer message = value();
        if (unsigned(message) != 0) throw malformed();
        return message;
    }

    public boolean readBoolean() {
        return unsigned(single()) != 0;
    }

    /** The lowest bit of a signed number is its sign. */
    public long readInteger() {
        long stored = unsigned(single());
        return (stored & 1) == 0 ? stored >>> 1 : ~(stored >>> 1);
    }

    public byte[] readBytes() {
        return bytes(single());
    }

    public String readString() {
        return new String(readBytes(), UTF_8);
    }

    /** Reads a struct of strings. Each field is given by its distance from the last, and an empty one is left out. */
    public List<String> readStrings(int count) {
        List<String> fields = new ArrayList<>(Collections.nCopies(count, ""));
        ByteBuffer message = value();
        long field = -1;
        for (long step = unsigned(message); step != 0; step = unsigned(message)) {
            if (step < 0 || step >= count - field) throw malformed();
            field += step;
            fields.set((int) field, new String(bytes(message), UTF_8));
        }
        return fields;
    }

    private static byte[] bytes(ByteBuffer from) {
        long length = unsigned(from);
        if (length < 0 || length > from.remaining()) throw malformed();
        byte[] bytes = new byte[(int) length];
        from.get(bytes);
        return bytes;
    }

    /** A number below 128 is one byte. A larger one has its negated length in front. */
    private static long unsigned(ByteBuffer from) {
        if (!from.hasRemaining()) throw malformed();
        byte first = from.get();
        if (first >= 0) return first;
        if (-first > Math.min(8, from.remaining())) throw malformed();
        long value = 0;
        for (int i = 0; i < -first; i++) value = (value << 8) | (from.get() & 0xff);
        return value;
    }

    private static IllegalArgumentException malformed() {
        return new IllegalArgumentException("its gob data is truncated or damaged");
    }
}
