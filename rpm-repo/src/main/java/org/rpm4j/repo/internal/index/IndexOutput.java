package org.rpm4j.repo.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.zip.CRC32C;

/**
 * A growable buffer for writing an index. The header has a magic number, the format version, a CRC-32C of the rest, and
 * a key that identifies the source data. Numbers are big-endian, and a string is its length followed by UTF-8.
 */
final class IndexOutput {
    /** "rpmi" in ASCII. */
    static final int MAGIC = 0x72706d69;

    /**
     * The format version. Increment it for any change to the layout, or to what the metadata parsers produce from a
     * file.
     */
    static final int VERSION = 2;

    static final int CRC_AT = 8;
    static final int CHECKED_FROM = 12;
    static final int MAX_SIZE = 900 << 20;

    private byte[] bytes = new byte[1 << 16];
    private int size;

    /** Thrown when the metadata is too large for an index, and must be held as objects instead. */
    static final class TooLarge extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    IndexOutput(String key) {
        writeInt(MAGIC);
        writeInt(VERSION);
        writeInt(0);
        writeString(key);
    }

    int size() {
        return size;
    }

    private void reserve(int more) {
        if (more > MAX_SIZE - size) throw new TooLarge();
        if (size + more > bytes.length)
            bytes = Arrays.copyOf(bytes, Math.max(size + more, Math.min(2 * size, MAX_SIZE)));
    }

    void writeInt(int value) {
        reserve(Integer.BYTES);
        for (int shift = 24; shift >= 0; shift -= 8) bytes[size++] = (byte) (value >> shift);
    }

    void writeLong(long value) {
        writeInt((int) (value >> 32));
        writeInt((int) value);
    }

    void writeString(String value) {
        byte[] encoded = value.getBytes(UTF_8);
        writeInt(encoded.length);
        reserve(encoded.length);
        System.arraycopy(encoded, 0, bytes, size, encoded.length);
        size += encoded.length;
    }

    void writeInts(int[] values) {
        writeInt(values.length);
        reserve(values.length * Integer.BYTES);
        ByteBuffer.wrap(bytes, size, bytes.length - size).asIntBuffer().put(values);
        size += values.length * Integer.BYTES;
    }

    /** Writes strings as an array of lengths and one concatenated string, which is fast to read. */
    void writeStrings(Collection<String> values) {
        writeInts(values.stream().mapToInt(String::length).toArray());
        writeString(String.join("", values));
    }

    /** Returns the string that was written at an offset. */
    String stringAt(int offset) {
        return new IndexInput(ByteBuffer.wrap(bytes), offset).readString();
    }

    ByteBuffer finish() {
        CRC32C crc = new CRC32C();
        crc.update(bytes, CHECKED_FROM, size - CHECKED_FROM);
        return ByteBuffer.wrap(bytes, 0, size).slice().putInt(CRC_AT, (int) crc.getValue());
    }
}
