package org.rpm4j.write.internal.compress;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/**
 * Writes a single multi-block xz stream. Each block is compressed as a separate stream, and those are spliced into one,
 * because rpm does not read concatenated streams.
 */
final class ParallelXz extends BlockCompressor {
    private static final int FRAME = 12;

    private final OutputStream out;
    private final LZMA2Options options;
    private final ByteArrayOutputStream records = new ByteArrayOutputStream();
    private byte[] footer = new byte[0];
    private long blocks;

    private ParallelXz(OutputStream out, LZMA2Options options, int blockSize, int threads) {
        super(blockSize, threads, threads);
        this.out = out;
        this.options = options;
    }

    static OutputStream open(OutputStream out, int level, int threads) throws IOException {
        LZMA2Options options = new LZMA2Options(level);
        int blockSize = Math.max(8 << 20, 4 * options.getDictSize());
        long each = options.getEncoderMemoryUsage() * 1024L + 4L * blockSize;
        return new ParallelXz(out, options, blockSize, (int)
                Math.min(threads, Math.max(1, Runtime.getRuntime().maxMemory() / 2 / each)));
    }

    @Override
    byte[] compress(byte[] before, byte[] plain, int length, boolean last) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (XZOutputStream xz = new XZOutputStream(bytes, options)) {
            xz.write(plain, 0, length);
        }
        return bytes.toByteArray();
    }

    /**
     * Appends the block of a single-block stream, which consists of a header, the block, an index, and a footer that
     * gives the index size.
     */
    @Override
    void append(byte[] stream) throws IOException {
        footer = Arrays.copyOfRange(stream, stream.length - FRAME, stream.length);
        int index = stream.length - FRAME - 4 * (littleEndian(footer).getInt(4) + 1);
        int start = blocks++ == 0 ? 0 : FRAME;
        out.write(stream, start, index - start);
        // The block's index record is two variable-length integers, after the index indicator and the record count.
        for (int at = index + 2, numbers = 0; numbers < 2; at++) {
            records.write(stream[at]);
            if (stream[at] >= 0) numbers++;
        }
    }

    @Override
    void end() throws IOException {
        ByteArrayOutputStream index = new ByteArrayOutputStream();
        index.write(0);
        for (long left = blocks; left > 0; left >>= 7) index.write((int) (left & 0x7f) | (left > 0x7f ? 0x80 : 0));
        records.writeTo(index);
        while (index.size() % 4 != 0) index.write(0);
        index.writeTo(out);
        out.write(littleEndian(new byte[4])
                .putInt(crc(index.toByteArray(), 0, index.size()))
                .array());
        littleEndian(footer).putInt(4, index.size() / 4).putInt(0, crc(footer, 4, 6));
        out.write(footer);
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static int crc(byte[] bytes, int offset, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }
}
