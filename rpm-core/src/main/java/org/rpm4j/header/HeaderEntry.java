package org.rpm4j.header;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.internal.text.PackageText;

/**
 * An untyped view of one header entry, which decodes its value on demand. Use it for tags that have no {@link Tag}
 * constant, or to get raw bytes. Immutable.
 *
 * <p>If the value is malformed, the accessors throw {@link UncheckedIOException} wrapping an
 * {@link RpmFormatException}.
 */
public final class HeaderEntry {
    private final String source;
    private final long offset;
    private final int tag;
    private final EntryType type;
    private final int count;
    private final ByteBuffer buffer;
    private final int start;
    private final int end;
    private volatile int @Nullable [] stringStarts;

    HeaderEntry(HeaderIndex index, int entry, ByteBuffer buffer, int start) {
        this.source = index.source;
        this.offset = index.position + index.start(entry);
        this.tag = index.tag(entry);
        this.type = index.type(entry);
        this.count = index.count(entry);
        this.buffer = buffer;
        this.start = start;
        this.end = start + index.end(entry) - index.start(entry);
    }

    /** Returns the tag's number. */
    public int tag() {
        return tag;
    }

    /** Returns the stored type. */
    public EntryType type() {
        return type;
    }

    /** Returns how many numbers, strings or bytes the entry holds. */
    public int count() {
        return count;
    }

    /** Returns the byte offset of the value in the package file. */
    public long offset() {
        return offset;
    }

    /**
     * Returns the numbers as a lazy, read-only list. Those narrower than 64 bits are unsigned.
     *
     * @throws IllegalStateException if the entry does not hold numbers
     */
    public List<Long> numbers() {
        expect(type.isNumber(), "numbers");
        return new ComputedList<>(count, this::number);
    }

    /**
     * Returns the strings as a lazy, read-only list. A string that is not valid UTF-8 is decoded as Latin-1. Each call
     * locates the strings in one pass over the entry.
     *
     * @throws IllegalStateException if the entry does not hold strings
     */
    public List<String> strings() {
        int[] starts = stringStarts();
        return new ComputedList<>(count, i -> PackageText.decode(buffer, starts[i], starts[i + 1] - starts[i] - 1));
    }

    /**
     * Returns the bytes of each string, without the final NUL, as read-only slices.
     *
     * @throws IllegalStateException if the entry does not hold strings
     */
    public List<ByteBuffer> rawStrings() {
        int[] starts = stringStarts();
        return new ComputedList<>(
                count,
                i -> buffer.slice(starts[i], starts[i + 1] - starts[i] - 1).asReadOnlyBuffer());
    }

    /** Returns the whole value as it is stored, in a read-only slice. */
    public ByteBuffer bytes() {
        return buffer.slice(start, (type.isText() ? stringStarts()[count] : end) - start)
                .asReadOnlyBuffer();
    }

    long number(int i) {
        int at = start + i * type.width;
        return switch (type.width) {
            case 1 -> Byte.toUnsignedLong(buffer.get(at));
            case 2 -> Short.toUnsignedLong(buffer.getShort(at));
            case 4 -> Integer.toUnsignedLong(buffer.getInt(at));
            default -> buffer.getLong(at);
        };
    }

    String firstString() {
        return PackageText.decode(buffer, start, indexOfNul(start) - start);
    }

    private int[] stringStarts() {
        expect(type.isText(), "strings");
        int[] known = stringStarts;
        if (known != null) return known;
        int[] starts = new int[count + 1];
        starts[0] = start;
        for (int i = 0; i < count; i++) starts[i + 1] = indexOfNul(starts[i]) + 1;
        stringStarts = starts;
        return starts;
    }

    private int indexOfNul(int from) {
        // Before the JIT has compiled it, a buffer is several times slower than its array.
        if (buffer.hasArray()) {
            byte[] bytes = buffer.array();
            int base = buffer.arrayOffset();
            for (int at = from; at < end; at++) {
                if (bytes[base + at] == 0) return at;
            }
        }
        for (int at = from; at < end; at++) {
            if (buffer.get(at) == 0) return at;
        }
        throw malformed("has a string that runs past its entry");
    }

    UncheckedIOException malformed(String reason) {
        return new UncheckedIOException(new RpmFormatException(source, offset, "tag " + tag + " " + reason));
    }

    private void expect(boolean holds, String what) {
        if (!holds) throw new IllegalStateException("tag " + tag + " is of type " + type + ", and holds no " + what);
    }

    @Override
    public String toString() {
        return tag + ":" + type + "[" + count + "]";
    }
}
