package org.rpm4j.internal.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.HostFailures;

/** Decompresses a zchunk file, verifying the checksums of its header and of each chunk. */
final class Zchunk extends BlockStream {
    static final byte[] MAGIC = "\0ZCK1".getBytes(US_ASCII);
    private static final int MAX_HEADER = 64 << 20;
    private static final int STREAMS = 1;
    private static final int OPTIONAL_ELEMENTS = 2;
    private static final int PLAIN_CHECKSUMS = 4;
    private static final int ZSTD = 2;

    private final InputStream in;
    private final String name;
    private final Limits limits;
    private final ByteBuffer index;
    private final long flags;
    private final long compression;
    private final long chunkHash;
    private long chunksLeft;
    private byte @Nullable [] dictionary;
    private ByteBuffer chunk = ByteBuffer.allocate(0);

    /** Parses the header from a stream that is positioned at the magic number. */
    Zchunk(InputStream in, String name, Limits limits) throws IOException {
        this.in = in;
        this.name = name;
        this.limits = limits;
        ByteArrayOutputStream lead = new ByteArrayOutputStream();
        lead.writeBytes(take(MAGIC.length));
        long hash = leadNumber(lead);
        long size = leadNumber(lead);
        if (size > MAX_HEADER) throw damaged("its header claims " + size + " bytes");
        byte[] expected = take(hashLength(hash));
        byte[] header = take((int) size);
        lead.writeBytes(header);
        check(hash, lead.toByteArray(), expected, "header");
        index = ByteBuffer.wrap(header);
        field(hashLength(hash));
        flags = number(index);
        compression = number(index);
        if (flags > (STREAMS | OPTIONAL_ELEMENTS | PLAIN_CHECKSUMS) || (compression != 0 && compression != ZSTD))
            throw damaged("it has unknown flags or an unknown compression");
        for (long left = (flags & OPTIONAL_ELEMENTS) == 0 ? 0 : number(index); left > 0; left--) {
            number(index);
            field(number(index));
        }
        number(index);
        chunkHash = number(index);
        chunksLeft = number(index);
    }

    private long leadNumber(ByteArrayOutputStream lead) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8);
        byte next = 0;
        while (next >= 0 && bytes.hasRemaining()) {
            next = take(1)[0];
            lead.write(next);
            bytes.put(next);
        }
        return number(bytes.flip());
    }

    /**
     * Reads a variable-length integer: seven bits per byte, least significant first, with the high bit set on the last
     * byte.
     */
    private long number(ByteBuffer from) throws RpmFormatException {
        long value = 0;
        for (int shift = 0; shift < 56 && from.hasRemaining(); shift += 7) {
            byte next = from.get();
            value |= (long) (next & 0x7f) << shift;
            if (next < 0) return value;
        }
        throw damaged("a number in its header does not end");
    }

    private byte[] field(long length) throws RpmFormatException {
        if (length > index.remaining()) throw damaged("its index ends too early");
        byte[] bytes = new byte[(int) length];
        index.get(bytes);
        return bytes;
    }

    private byte[] take(int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) throw new RpmFormatException(name, "the zchunk data is truncated");
        return bytes;
    }

    private int hashLength(long type) throws RpmFormatException {
        if (type > 3) throw damaged("it has the unknown checksum type " + type);
        return new int[] {20, 32, 64, 16}[(int) type];
    }

    private void check(long type, byte[] data, byte[] expected, String part) throws IOException {
        byte[] actual = Hashes.require(type == 0 ? "SHA-1" : type == 1 ? "SHA-256" : "SHA-512", name)
                .digest(data);
        if (!Arrays.equals(Arrays.copyOf(actual, expected.length), expected))
            throw damaged("the checksum of a " + part + " differs");
    }

    private RpmFormatException damaged(String reason) {
        return new RpmFormatException(name, "the zchunk data is damaged: " + reason);
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        if (!chunk.hasRemaining()) {
            if (chunksLeft == 0) return -1;
            chunksLeft--;
            nextChunk();
        }
        int count = Math.min(length, chunk.remaining());
        chunk.get(bytes, offset, count);
        return count;
    }

    private void nextChunk() throws IOException {
        long stream = (flags & STREAMS) == 0 ? 1 : number(index);
        byte[] expected = field(hashLength(chunkHash));
        if ((flags & PLAIN_CHECKSUMS) != 0) field(expected.length);
        long storedLength = number(index);
        long plainLength = number(index);
        long maxBytes = Math.min(limits.decoderBytes(), 1 << 30);
        if (Math.max(storedLength, plainLength) > maxBytes)
            throw new RpmLimitException(
                    name,
                    0,
                    "a chunk has " + Math.max(storedLength, plainLength) + " bytes",
                    maxBytes,
                    "withDecoderBytes");
        if (Math.max(storedLength, plainLength) > Runtime.getRuntime().maxMemory() / 4)
            throw HostFailures.outOfMemory(name, "a chunk of " + Math.max(storedLength, plainLength) + " bytes", null);
        byte[] plain = take((int) storedLength);
        if (storedLength > 0) check(chunkHash, plain, expected, "chunk");
        if (storedLength > 0 && compression == ZSTD) plain = decompress(plain, (int) plainLength);
        if (plain.length != plainLength) throw damaged("a chunk has another length than its index says");
        if (dictionary == null) {
            dictionary = plain;
        } else if (stream == 1) {
            chunk = ByteBuffer.wrap(plain);
        }
    }

    private byte[] decompress(byte[] stored, int length) throws IOException {
        // The pure-Java decoder does not support the dictionaries that zchunk uses.
        if (!ZstdNative.isAvailable()) throw ZstdNative.unavailable(name, "reading zchunk data");
        try {
            return ZstdNative.Calls.decompress(stored, dictionary, length);
        } catch (IllegalArgumentException e) {
            throw damaged(Failures.reason(e));
        }
    }
}
