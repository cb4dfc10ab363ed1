package org.rpm4j.internal.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.io.BlockStream;

/**
 * Decompresses one metadata file, and enforces the limits on its size and compression ratio. Closing it closes the
 * source.
 */
public final class MetadataStream extends BlockStream {
    private static final int START = 256;
    private static final long RATIO_EXEMPT_BYTES = 16 << 20;
    private static final byte[] SQLITE = "SQLite format 3\0".getBytes(US_ASCII);

    public final String name;
    private final InputStream source;
    private final Decompressor plain;
    private final InputStream content;
    private final Limits limits;
    private final byte[] start;
    private long count;

    private MetadataStream(InputStream source, String name, Limits limits) throws IOException {
        this.source = source;
        this.name = name;
        this.limits = limits;
        this.plain = new Decompressor(source, name, 0, limits);
        byte[] first = plain.readNBytes(START);
        boolean chunked = Arrays.equals(Arrays.copyOf(first, Zchunk.MAGIC.length), Zchunk.MAGIC);
        this.content = chunked
                ? new Zchunk(new SequenceInputStream(new ByteArrayInputStream(first), plain), name, limits)
                : plain;
        this.start = chunked ? content.readNBytes(START) : first;
        if (start.length == 0) throw new RpmFormatException(name, 0, "the file is empty");
    }

    public static MetadataStream open(InputStream source, String name, Limits limits) throws IOException {
        try {
            return new MetadataStream(source, name, limits);
        } catch (IOException e) {
            source.close();
            throw e;
        }
    }

    public boolean isSqlite() {
        return Arrays.equals(Arrays.copyOf(start, SQLITE.length), SQLITE);
    }

    /** Returns whether the first 256 decompressed bytes contain the text, such as the name of an XML root element. */
    public boolean prefixContains(String text) {
        return new String(start, US_ASCII).contains(text);
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        int read;
        if (count < start.length) {
            read = Math.min(length, start.length - (int) count);
            System.arraycopy(start, (int) count, bytes, offset, read);
        } else {
            read = content.read(bytes, offset, length);
        }
        count += Math.max(read, 0);
        if (count > limits.metadataBytes())
            throw new RpmLimitException(
                    name,
                    plain.offset(),
                    "the metadata has reached " + count + " bytes",
                    limits.metadataBytes(),
                    "withMetadataBytes");
        long ratio = count / Math.max(plain.offset(), 1);
        if (count > RATIO_EXEMPT_BYTES && ratio > limits.metadataRatio()) {
            throw new RpmLimitException(
                    name,
                    plain.offset(),
                    "the metadata has grown to " + ratio + " times its stored size",
                    limits.metadataRatio(),
                    "withMetadataRatio");
        }
        return read;
    }

    @Override
    public void close() throws IOException {
        try (source) {
            plain.close();
        }
    }
}
