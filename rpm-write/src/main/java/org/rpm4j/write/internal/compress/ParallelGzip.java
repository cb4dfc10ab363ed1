package org.rpm4j.write.internal.compress;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Writes a single gzip member whose blocks are deflated in parallel, each with the end of the previous block as its
 * preset dictionary.
 */
final class ParallelGzip extends BlockCompressor {
    private static final int BLOCK = 256 << 10;
    private static final int WINDOW = 32 << 10;
    private static final int MAX_THREADS = 16;
    private static final byte[] HEADER = {0x1f, (byte) 0x8b, Deflater.DEFLATED, 0, 0, 0, 0, 0, 0, 3};

    private final OutputStream out;
    private final int level;
    private final CRC32 crc = new CRC32();
    private long size;

    ParallelGzip(OutputStream out, int level, int threads) throws IOException {
        super(BLOCK, Math.min(threads, MAX_THREADS), 3 * Math.min(threads, MAX_THREADS));
        this.out = out;
        this.level = level;
        out.write(HEADER);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        crc.update(bytes, offset, length);
        size += length;
        super.write(bytes, offset, length);
    }

    @Override
    byte[] compress(byte[] before, byte[] plain, int length, boolean last) throws IOException {
        Deflater deflater = new Deflater(level, true);
        try {
            if (before.length > 0) deflater.setDictionary(before, before.length - WINDOW, WINDOW);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream(length / 2);
            DeflaterOutputStream deflating = new DeflaterOutputStream(bytes, deflater, WINDOW, true);
            deflating.write(plain, 0, length);
            if (last) {
                deflating.finish();
            } else {
                deflating.flush();
            }
            return bytes.toByteArray();
        } finally {
            deflater.end();
        }
    }

    @Override
    void append(byte[] compressed) throws IOException {
        out.write(compressed);
    }

    @Override
    void end() throws IOException {
        out.write(ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt((int) crc.getValue())
                .putInt((int) size)
                .array());
    }
}
