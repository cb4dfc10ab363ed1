package org.rpm4j.internal.codec;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.ChannelStream;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.SeekableInputStream;
import org.tukaani.xz.SeekableXZInputStream;

/**
 * Decodes an xz file of several blocks, a few at a time on as many threads, which end before each read returns. At any
 * fault it hands over to the plain decoder, so that errors are the same with and without it.
 */
final class XzBlocks extends BlockStream {
    /** A smaller file is decoded before its index is read. */
    private static final int MIN_FILE = 256 << 10;

    private final ChannelStream file;
    private final int kibibytes;
    private final ArrayCache dictionaries;
    private final InputStream plain;
    private final int blocks;
    private final int threads;
    private final Deque<ByteBuffer> decoded = new ArrayDeque<>();
    private int nextBlock;
    private long delivered;
    private boolean handedOver;

    private XzBlocks(
            ChannelStream file, int kibibytes, ArrayCache dictionaries, InputStream plain, int blocks, int threads) {
        this.file = file;
        this.kibibytes = kibibytes;
        this.dictionaries = dictionaries;
        this.plain = plain;
        this.blocks = blocks;
        this.threads = threads;
    }

    /** Returns a decoder for the file, which is the plain one unless there are blocks, cores and memory for more. */
    static InputStream open(
            ChannelStream file, int kibibytes, int maxThreads, ArrayCache dictionaries, InputStream plain)
            throws IOException {
        if (maxThreads == 1 || file.size() < MIN_FILE) return plain;
        try (SeekableXZInputStream index = new SeekableXZInputStream(new Seekable(file), kibibytes, dictionaries)) {
            long memory = Math.min(kibibytes * 1024L, Runtime.getRuntime().maxMemory() / 4);
            long largest = index.getLargestBlockSize();
            // Each thread holds its block, and a dictionary that xz makes a third as large.
            long threads = Math.min(maxThreads, memory / 4 * 3 / Math.max(largest, 1));
            // Blocks far smaller than rpm's would cost more in threads and indexes than they save.
            boolean worthwhile = index.getBlockCount() > 1
                    && index.getBlockCount() <= 10_000
                    && index.length() / index.getBlockCount() >= MIN_FILE;
            return worthwhile && threads > 1 && largest < 1 << 30
                    ? new XzBlocks(file, kibibytes, dictionaries, plain, index.getBlockCount(), (int) threads)
                    : plain;
        } catch (IOException reportedByThePlainDecoder) {
            return plain;
        }
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        while (!handedOver && (decoded.isEmpty() || !decoded.getFirst().hasRemaining())) {
            if (decoded.poll() != null) continue;
            if (nextBlock == blocks) return -1;
            decodeSome();
        }
        if (handedOver) return plain.read(bytes, offset, length);
        int count = Math.min(length, decoded.getFirst().remaining());
        decoded.getFirst().get(bytes, offset, count);
        delivered += count;
        return count;
    }

    private void decodeSome() throws IOException {
        List<Integer> numbers = IntStream.range(nextBlock, Math.min(blocks, nextBlock + threads))
                .boxed()
                .toList();
        nextBlock += numbers.size();
        try {
            decoded.addAll(Parallel.map(numbers, threads, this::decode));
        } catch (UncheckedIOException | OutOfMemoryError e) {
            handedOver = true;
            plain.skipNBytes(delivered);
        }
    }

    private ByteBuffer decode(int block) {
        try (SeekableXZInputStream in = new SeekableXZInputStream(new Seekable(file), kibibytes, dictionaries)) {
            in.seekToBlock(block);
            byte[] bytes = new byte[Math.toIntExact(in.getBlockSize(block))];
            if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) throw new EOFException();
            return ByteBuffer.wrap(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        plain.close();
    }

    private static final class Seekable extends SeekableInputStream {
        private final ChannelStream file;
        private InputStream rest;
        private long position;

        Seekable(ChannelStream file) {
            this.file = file;
            rest = new BufferedInputStream(file.from(0));
        }

        @Override
        public int read() throws IOException {
            int value = rest.read();
            if (value >= 0) position++;
            return value;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int count = rest.read(bytes, offset, length);
            position += Math.max(count, 0);
            return count;
        }

        @Override
        public long length() throws IOException {
            return file.size();
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public void seek(long target) throws IOException {
            if (target < 0) throw new EOFException();
            position = target;
            rest = new BufferedInputStream(file.from(target));
        }
    }
}
