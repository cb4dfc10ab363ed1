package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.Decompressor;

/**
 * Parses the entry headers of a cpio archive, in the standard "newc" format or rpm's stripped format. It does not
 * compare them with the RPM header; {@link EntryReader} does that.
 */
final class CpioReader implements Closeable {
    static final String TRAILER = "TRAILER!!!";
    private static final int MAGIC = 6;
    private static final int FIELD = 8;
    private static final int FIELDS = 13;
    private static final int MAX_NAME = 1 << 17;
    private static final int MAX_PADDING = 1 << 20;

    private final Decompressor decompressor;
    private final InputStream in;
    private final String source;
    private final byte[] scratch = new byte[16 << 10];
    private long position;
    private @Nullable EntryHeader trailer;

    /**
     * The header of a cpio entry. A standard entry has its magic and fields as text, a name decoded as Latin-1, and a
     * size. A stripped entry has only the index of a file in the RPM header.
     */
    record EntryHeader(String fields, String name, long size, long index) {
        boolean isStripped() {
            return index >= 0;
        }
    }

    CpioReader(Decompressor decompressor, String source) {
        this.decompressor = decompressor;
        this.in = new BufferedInputStream(decompressor, scratch.length);
        this.source = source;
    }

    /** Returns whether the next entry is stripped, without consuming it. */
    boolean startsStripped() throws IOException {
        in.mark(MAGIC);
        boolean stripped = new String(in.readNBytes(MAGIC), ISO_8859_1).equals("07070X");
        in.reset();
        return stripped;
    }

    /** Returns whether the archive has zero bytes, which is the case in some packages without files. */
    boolean isEmpty() throws IOException {
        in.mark(1);
        boolean empty = position == 0 && in.read() < 0;
        in.reset();
        return empty;
    }

    /** Returns the trailer once it has been read, with the number of bytes after its name as its size. */
    Optional<EntryHeader> trailer() {
        return Optional.ofNullable(trailer);
    }

    /** Returns the header of the next entry, or null at the trailer. */
    @Nullable
    EntryHeader next() throws IOException {
        align();
        String magic = text(MAGIC);
        if (magic.equals("07070X")) {
            long index = number(text(FIELD), 0);
            align();
            return new EntryHeader("", "", 0, index);
        }
        if (!magic.equals("070701") && !magic.equals("070702")) {
            throw error(
                    position == MAGIC
                            ? "the payload is not a cpio archive in a known compression"
                            : "the payload has no cpio entry at its byte " + (position - MAGIC));
        }
        String fields = text(FIELD * FIELDS);
        for (int field = 0; field < FIELDS; field++) number(fields, field);
        long nameSize = number(fields, 11);
        if (nameSize < 1 || nameSize > MAX_NAME) throw error("a cpio entry has a name of " + nameSize + " bytes");
        String name = text((int) nameSize);
        if (name.indexOf(0) != nameSize - 1) throw error("a cpio entry has a malformed name");
        if (name.equals(TRAILER + "\0")) {
            long end = position;
            finish();
            trailer = new EntryHeader(magic + fields, TRAILER, position - end, -1);
            return null;
        }
        align();
        return new EntryHeader(magic + fields, name.substring(0, name.length() - 1), number(fields, 6), -1);
    }

    /** Reads to the end of the stream, so that the decompressor verifies its own checksum. */
    private void finish() throws IOException {
        long end = position + MAX_PADDING;
        while (readSome(scratch, 0, scratch.length) >= 0) {
            if (position > end)
                throw error("the payload goes on for more than " + MAX_PADDING + " bytes after its cpio trailer");
        }
    }

    int read(byte[] bytes, int offset, int length) throws IOException {
        int count = readSome(bytes, offset, length);
        if (count < 0) throw error("the payload is truncated before its cpio trailer");
        return count;
    }

    private int readSome(byte[] bytes, int offset, int length) throws IOException {
        int count = in.read(bytes, offset, length);

        position += Math.max(count, 0);
        return count;
    }

    void skip(long count) throws IOException {
        for (long left = count; left > 0; ) left -= read(scratch, 0, (int) Math.min(left, scratch.length));
    }

    private void align() throws IOException {
        skip(-position & 3);
    }

    private String text(int length) throws IOException {
        byte[] bytes = length <= scratch.length ? scratch : new byte[length];
        for (int done = 0; done < length; ) done += read(bytes, done, length - done);
        return new String(bytes, 0, length, ISO_8859_1);
    }

    private long number(String fields, int field) throws RpmFormatException {
        try {
            return HexFormat.fromHexDigitsToLong(fields, field * FIELD, (field + 1) * FIELD);
        } catch (IllegalArgumentException e) {
            throw error("a cpio entry has a field that is not hexadecimal");
        }
    }

    RpmFormatException error(String reason) {
        return new RpmFormatException(source, decompressor.offset(), reason);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
