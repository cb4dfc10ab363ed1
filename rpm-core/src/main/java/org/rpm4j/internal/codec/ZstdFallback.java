package org.rpm4j.internal.codec;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.internal.io.BlockStream;

/**
 * Decodes zstd with the pure-Java aircompressor library when zstd-jni cannot be loaded.
 *
 * <p>That decoder does not support skippable frames, and allocates whatever window size a frame declares. This stream
 * therefore filters its input: it parses the frame and block headers (RFC 8878, section 3.1), drops skippable frames
 * and rejects oversized windows.
 */
final class ZstdFallback extends BlockStream {
    /** The largest window that aircompressor decodes. zstd's levels up to 19 stay within it. */
    private static final long MAX_WINDOW = 8 << 20;

    private static final int MAX_BLOCK = 128 << 10;
    private static final long FRAME_MAGIC = 0xFD2FB528L;
    private static final long SKIPPABLE_MAGIC = 0x184D2A50L;
    private static final int RLE_BLOCK = 1;

    private final InputStream in;
    private final String name;
    private final long windowLimit;

    /** Header bytes that were parsed and have not been passed on yet. */
    private final ByteBuffer header = ByteBuffer.allocate(32).flip();

    private long contentLeft;
    private boolean inFrame;
    private int checksumBytes;

    /** Thrown when a frame needs a larger window than the caller's limit allows. */
    static final class WindowLimitException extends IOException {
        private static final long serialVersionUID = 1;
    }

    private ZstdFallback(InputStream in, String name, long windowLimit) {
        this.in = in;
        this.name = name;
        this.windowLimit = windowLimit;
    }

    /**
     * Opens the decoder by reflection. aircompressor has no module name, so a {@code requires} clause for it would
     * prevent jlink from linking this module.
     */
    static InputStream open(InputStream in, String name, long windowLimit) throws RpmHostException {
        try {
            return Class.forName("io.airlift.compress.zstd.ZstdInputStream")
                    .asSubclass(InputStream.class)
                    .getConstructor(InputStream.class)
                    .newInstance(new ZstdFallback(in, name, windowLimit));
        } catch (ReflectiveOperationException e) {
            throw ZstdNative.unavailable(name, "reading zstd data without io.airlift:aircompressor");
        }
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        if (!header.hasRemaining() && contentLeft == 0) {
            header.clear();
            boolean more = inFrame || readFrameHeader();
            if (more) readBlockHeader();
            header.flip();
            if (!more) return -1;
        }
        if (header.hasRemaining()) {
            int count = Math.min(length, header.remaining());
            header.get(bytes, offset, count);
            return count;
        }
        int count = in.read(bytes, offset, (int) Math.min(length, contentLeft));
        if (count < 0) throw new EOFException();
        contentLeft -= count;
        return count;
    }

    /** Parses the next frame header and checks its window size. Returns false at the end of the data. */
    private boolean readFrameHeader() throws IOException {
        if (!findFrame()) return false;
        int descriptor = (int) number(1);
        boolean singleSegment = (descriptor & 0x20) != 0;
        checksumBytes = (descriptor & 4) != 0 ? 4 : 0;
        long window = 0;
        if (!singleSegment) {
            int coded = (int) number(1);
            long base = 1L << (10 + (coded >> 3));
            window = base + base / 8 * (coded & 7);
        }
        number((1 << (descriptor & 3)) / 2);
        int sizeBytes = descriptor >> 6 == 0 ? (singleSegment ? 1 : 0) : 1 << (descriptor >> 6);
        long contentSize = number(sizeBytes);
        if (singleSegment) window = contentSize;
        if (Long.compareUnsigned(window, windowLimit) > 0) throw new WindowLimitException();
        if (window > MAX_WINDOW) throw ZstdNative.unavailable(name, "reading zstd data with a window over 8 MiB");
        return true;
    }

    private boolean findFrame() throws IOException {
        for (int first = in.read(); first >= 0; first = in.read()) {
            header.put((byte) first);
            long magic = first | (number(3) << 8);
            if (magic == FRAME_MAGIC) return true;
            if ((magic & ~0xfL) != SKIPPABLE_MAGIC) throw new IOException("unknown frame descriptor");
            in.skipNBytes(number(4));
            header.clear();
        }
        return false;
    }

    private void readBlockHeader() throws IOException {
        long fields = number(3);
        long size = fields >> 3;
        if (size > MAX_BLOCK) throw new IOException("a block has more than " + MAX_BLOCK + " bytes");
        inFrame = (fields & 1) == 0;
        contentLeft = (((fields >> 1) & 3) == RLE_BLOCK ? 1 : size) + (inFrame ? 0 : checksumBytes);
    }

    /** Reads a little-endian number, and keeps its bytes for the decoder. */
    private long number(int length) throws IOException {
        long value = 0;
        for (int i = 0; i < length; i++) {
            int next = in.read();
            if (next < 0) throw new EOFException();
            header.put((byte) next);
            value |= (long) next << (8 * i);
        }
        return value;
    }
}
