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
 * Decodes a multi-block xz file in parallel, one block per thread. The threads end before each read returns. On any
 * error it falls back to the sequential decoder, so that both report the same errors.
 */
final class XzBlocks extends BlockStream {
    /** A smaller file takes less time to decode than its index takes to read. */
    private static final int MIN_FILE = 256 << 10;

    private final ChannelStream file;
    private final int kibibytes;
    private final ArrayCache dictionaries;
    private final InputStream sequential;
    private final int blocks;
    private final int threads;
    private final Deque<ByteBuffer> decoded = new ArrayDeque<>();
    private int nextBlock;
    private long delivered;
    private boolean fellBack;

    private XzBlocks(
            ChannelStream file,
            int kibibytes,
            ArrayCache dictionaries,
            InputStream sequential,
            int blocks,
            int threads) {
        this.file = file;
        this.kibibytes = kibibytes;
        this.dictionaries = dictionaries;
        this.sequential = sequential;
        this.blocks = blocks;
        this.threads = threads;
    }

    /**
     * Returns a parallel decoder if there are enough blocks, threads and memory, and otherwise the sequential decoder.
     */
    static InputStream open(
            ChannelStream file, int kibibytes, int maxThreads, ArrayCache dictionaries, InputStream sequential)
            throws IOException {
        if (maxThreads == 1 || file.size() < MIN_FILE) return sequential;
        try (SeekableXZInputStream index = new SeekableXZInputStream(new Seekable(file), kibibytes, dictionaries)) {
            long memory = Math.min(kibibytes * 1024L, Runtime.getRuntime().maxMemory() / 4);
            long largest = index.getLargestBlockSize();
            // Each thread needs memory for its block and for a dictionary, which xz makes a third of the block size.
            long threads = Math.min(maxThreads, memory / 4 * 3 / Math.max(largest, 1));
            // Blocks far smaller than rpm's would cost more in threads and indexes than they save.
            boolean worthwhile = index.getBlockCount() > 1
                    && index.getBlockCount() <= 10_000
                    && index.length() / index.getBlockCount() >= MIN_FILE;
            return worthwhile && threads > 1 && largest < 1 << 30
                    ? new XzBlocks(file, kibibytes, dictionaries, sequential, index.getBlockCount(), (int) threads)
                    : sequential;
        } catch (IOException reportedBySequentialDecoder) {
            return sequential;
        }
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        while (!fellBack && (decoded.isEmpty() || !decoded.getFirst().hasRemaining())) {
            if (decoded.poll() != null) continue;
            if (nextBlock == blocks) return -1;
            decodeNextBatch();
        }
        if (fellBack) return sequential.read(bytes, offset, length);
        int count = Math.min(length, decoded.getFirst().remaining());
        decoded.getFirst().get(bytes, offset, count);
        delivered += count;
        return count;
    }

    private void decodeNextBatch() throws IOException {
        List<Integer> numbers = IntStream.range(nextBlock, Math.min(blocks, nextBlock + threads))
                .boxed()
                .toList();
        nextBlock += numbers.size();
        try {
            decoded.addAll(Parallel.map(numbers, threads, this::decode));
        } catch (UncheckedIOException | OutOfMemoryError e) {
            fellBack = true;
            sequential.skipNBytes(delivered);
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
        sequential.close();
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
