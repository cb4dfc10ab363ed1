package org.rpm4j.repo.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.zip.CRC32C;

/** Streams an index: a magic number, the format version and the key, then the content, then a CRC of all that. */
final class IndexOutput {
    static final int MAGIC = 0x72706d69;

    /** Raise this whenever the layout changes, or the parsers give other data for the same metadata. */
    static final int VERSION = 4;

    static final int MAX_SIZE = 900 << 20;

    private final OutputStream out;
    private final CRC32C crc = new CRC32C();
    private final byte[] block = new byte[1 << 18];
    private int filled;
    private int flushed;

    /** Thrown if the index is too large or cannot be written. The caller then does without one. */
    static final class NotStored extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    IndexOutput(String key, OutputStream out) {
        this.out = out;
        writeInt(MAGIC);
        writeInt(VERSION);
        writeString(key);
    }

    int size() {
        return flushed + filled;
    }

    private void flush() {
        emit(block, filled);
        filled = 0;
    }

    private void emit(byte[] bytes, int length) {
        if (length > MAX_SIZE - flushed) throw new NotStored();
        crc.update(bytes, 0, length);
        flushed += length;
        try {
            out.write(bytes, 0, length);
        } catch (IOException unwritable) {
            throw new NotStored();
        }
    }

    void writeInt(int value) {
        if (filled > block.length - Integer.BYTES) flush();
        for (int shift = 24; shift >= 0; shift -= 8) block[filled++] = (byte) (value >> shift);
    }

    void writeLong(long value) {
        writeInt((int) (value >> 32));
        writeInt((int) value);
    }

    void writeString(String value) {
        byte[] encoded = value.getBytes(UTF_8);
        writeInt(encoded.length);
        if (encoded.length > block.length - filled) {
            flush();
            emit(encoded, encoded.length);
            return;
        }
        System.arraycopy(encoded, 0, block, filled, encoded.length);
        filled += encoded.length;
    }

    void writeInts(int[] values) {
        writeInt(values.length);
        for (int value : values) writeInt(value);
    }

    /** Writes strings as their lengths and one joined text, which is faster to decode than each alone. */
    void writeStrings(Collection<String> values) {
        writeInts(values.stream().mapToInt(String::length).toArray());
        writeString(String.join("", values));
    }

    void finish() {
        flush();
        writeInt((int) crc.getValue());
        flush();
    }
}
