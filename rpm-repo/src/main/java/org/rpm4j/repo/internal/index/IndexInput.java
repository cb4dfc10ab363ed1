package org.rpm4j.repo.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.rpm4j.dependency.Dependency;

/**
 * A cursor over the bytes that {@link IndexOutput} wrote. Reading advances the cursor without changing the buffer's own
 * position. An out-of-range count or offset throws {@link IndexOutOfBoundsException} before anything is allocated.
 */
final class IndexInput {
    private final ByteBuffer bytes;
    private int offset;

    IndexInput(ByteBuffer bytes, int offset) {
        this.bytes = bytes;
        this.offset = offset;
    }

    /**
     * Validates the header and returns a cursor just after it. Returns empty if the bytes are corrupt, or have another
     * format version or key.
     */
    static Optional<IndexInput> open(ByteBuffer bytes, String key) {
        try {
            IndexInput in = new IndexInput(bytes, 0);
            if (in.readInt() != IndexOutput.MAGIC || in.readInt() != IndexOutput.VERSION) return Optional.empty();
            CRC32C crc = new CRC32C();
            crc.update(bytes.slice(0, bytes.limit() - Integer.BYTES));
            return bytes.getInt(bytes.limit() - Integer.BYTES) == (int) crc.getValue()
                            && in.readString().equals(key)
                    ? Optional.of(in)
                    : Optional.empty();
        } catch (IndexOutOfBoundsException | IllegalArgumentException truncated) {
            return Optional.empty();
        }
    }

    int readInt() {
        offset += Integer.BYTES;
        return bytes.getInt(offset - Integer.BYTES);
    }

    long readLong() {
        offset += Long.BYTES;
        return bytes.getLong(offset - Long.BYTES);
    }

    private int count(int bytesEach) {
        int count = readInt();
        return Objects.checkIndex(count, (bytes.limit() - offset) / bytesEach + 1);
    }

    String readString() {
        byte[] encoded = new byte[count(1)];
        if (encoded.length == 0) return "";
        bytes.get(offset, encoded);
        offset += encoded.length;
        return new String(encoded, UTF_8);
    }

    /** Reads an int array as a view of the buffer, without copying it. */
    IntBuffer view() {
        int length = count(Integer.BYTES) * Integer.BYTES;
        offset += length;
        return bytes.slice(offset - length, length).asIntBuffer();
    }

    int[] readInts() {
        IntBuffer view = view();
        int[] values = new int[view.limit()];
        view.get(values);
        return values;
    }

    String[] readStrings() {
        int[] lengths = readInts();
        String joined = readString();
        String[] values = new String[lengths.length];
        for (int i = 0, start = 0; i < values.length; start += lengths[i++])
            values[i] = joined.substring(start, start + lengths[i]);
        return values;
    }

    Dependency dependency() {
        return Dependency.of(readString(), readInt(), readString());
    }
}
