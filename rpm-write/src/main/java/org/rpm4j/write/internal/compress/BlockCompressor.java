package org.rpm4j.write.internal.compress;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;

/** Splits a stream into fixed-size blocks, compresses them in parallel, and writes the results in order. */
abstract class BlockCompressor extends OutputStream {
    private final @Nullable ExecutorService workers;
    private final List<Thread> started = new CopyOnWriteArrayList<>();
    private final Deque<Future<byte[]>> pending = new ArrayDeque<>();
    private final int maxPending;
    private byte[] previous = new byte[0];
    private byte[] block;
    private int filled;

    /** With no threads, each block is compressed on the calling thread. */
    BlockCompressor(int blockSize, int threads, int maxPending) {
        this.block = new byte[blockSize];
        this.maxPending = maxPending;
        this.workers = threads == 0
                ? null
                : Executors.newFixedThreadPool(threads, work -> {
                    Thread thread = new Thread(work, "rpm4j-compress");
                    started.add(thread);
                    return thread;
                });
    }

    /** Compresses one block, usually on a worker thread. {@code before} is the previous uncompressed block. */
    abstract byte[] compress(byte[] before, byte[] plain, int length, boolean last) throws IOException;

    abstract void append(byte[] compressed) throws IOException;

    abstract void end() throws IOException;

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (filled == block.length) submit(false);
            int count = Math.min(length - done, block.length - filled);
            System.arraycopy(bytes, offset + done, block, filled, count);
            filled += count;
            done += count;
        }
    }

    private void submit(boolean last) throws IOException {
        byte[] before = previous;
        byte[] plain = block;
        int length = filled;
        if (workers == null) {
            append(compress(before, plain, length, last));
        } else {
            pending.add(workers.submit(() -> compress(before, plain, length, last)));
        }
        while (pending.size() > (last ? 0 : maxPending)) append(next());
        previous = plain;
        block = new byte[last ? 0 : plain.length];
        filled = 0;
    }

    private byte[] next() throws IOException {
        try {
            return pending.remove().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) throw error;
            throw new IOException("cannot compress: " + Failures.reason(e), e);
        }
    }

    /** Finishes the compressed data and stops the workers. The underlying stream stays open. */
    @Override
    public void close() throws IOException {
        try {
            submit(true);
            end();
        } finally {
            if (workers != null) workers.shutdownNow();
            started.forEach(Parallel::join);
        }
    }
}
