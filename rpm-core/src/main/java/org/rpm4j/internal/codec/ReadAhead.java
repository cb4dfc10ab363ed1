package org.rpm4j.internal.codec;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.BlockStream;

/**
 * Reads a stream ahead on a background thread, so that decompression overlaps with parsing. Closing stops that thread
 * and leaves the source open.
 */
public final class ReadAhead extends BlockStream {
    private static final int BLOCK = 128 << 10;
    private static final int BLOCKS = 4;

    private final BlockingQueue<Block> full = new ArrayBlockingQueue<>(BLOCKS);
    private final BlockingQueue<Block> empty = new ArrayBlockingQueue<>(BLOCKS);
    private final Thread reader;
    private @Nullable Block current;
    private int position;
    private boolean closed;

    /** A buffer of data, which may be followed by the end of the stream or by an exception. */
    private static final class Block {
        final byte[] bytes = new byte[BLOCK];
        int length;
        boolean last;

        @Nullable
        Throwable failure;
    }

    private ReadAhead(InputStream in) {
        for (int i = 0; i < BLOCKS; i++) empty.add(new Block());
        reader = new Thread(() -> pump(in), "rpm4j-read-ahead");
    }

    /** Wraps a stream for read-ahead. If the limits allow only one thread, the result reads on the calling thread. */
    public static InputStream of(InputStream in, Limits limits) {
        if (Parallel.threads(limits, 2) < 2)
            return new FilterInputStream(in) {
                @Override
                public void close() {}
            };
        ReadAhead ahead = new ReadAhead(in);
        ahead.reader.start();
        return ahead;
    }

    private void pump(InputStream in) {
        try {
            for (boolean last = false; !last; ) {
                Block block = empty.take();
                load(block, in);
                last = block.last;
                full.add(block);
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private static void load(Block block, InputStream in) {
        block.length = 0;
        try {
            while (block.length < BLOCK && !block.last) {
                int count = in.read(block.bytes, block.length, BLOCK - block.length);
                block.last = count < 0;
                block.length += Math.max(count, 0);
            }
        } catch (IOException | RuntimeException | Error e) {
            block.failure = e;
            block.last = true;
        }
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        Block block = current;
        if (block == null || (position == block.length && !block.last)) {
            if (block != null) empty.add(block);
            block = take();
            current = block;
            position = 0;
        }
        int count = Math.min(length, block.length - position);
        System.arraycopy(block.bytes, position, bytes, offset, count);
        position += count;
        if (count > 0) return count;
        if (block.failure instanceof IOException e) throw e;
        if (block.failure instanceof RuntimeException e) throw e;
        if (block.failure instanceof Error e) throw e;
        return -1;
    }

    private Block take() throws InterruptedIOException {
        if (closed) throw new InterruptedIOException("the reading has ended");
        try {
            return full.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while reading");
        }
    }

    @Override
    public void close() {
        closed = true;
        reader.interrupt();
        Parallel.join(reader);
    }
}
