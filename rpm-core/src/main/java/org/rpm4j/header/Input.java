package org.rpm4j.header;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.io.Channels;

/** Random access to the start of a package for {@link HeaderReader}, backed by a buffer, a stream or a channel. */
sealed interface Input {
    /** Returns the size of the file, or {@link Long#MAX_VALUE} if it is not known. */
    long size();

    /**
     * Returns the bytes from a position on: at least {@code needed} unless the file ends first, and perhaps more.
     *
     * @param readAhead how many bytes will probably be needed, to avoid a second read
     */
    ByteBuffer at(int position, int needed, int readAhead) throws IOException;

    /** Returns whether all bytes from the start are kept in one buffer, so that nothing is gained by skipping. */
    boolean buffersAll();

    private static ByteBuffer from(ByteBuffer buffer, int position) {
        int start = Math.min(position, buffer.limit());
        return buffer.slice(start, buffer.limit() - start);
    }

    final class OfBuffer implements Input {
        private final ByteBuffer buffer;

        OfBuffer(ByteBuffer buffer) {
            this.buffer = buffer.slice();
        }

        @Override
        public long size() {
            return buffer.limit();
        }

        @Override
        public ByteBuffer at(int position, int needed, int readAhead) {
            return from(buffer, position);
        }

        @Override
        public boolean buffersAll() {
            return true;
        }
    }

    final class OfStream implements Input {
        private static final int INITIAL_BYTES = 8192;

        private final InputStream in;
        private byte[] bytes = new byte[INITIAL_BYTES];
        private int filled;

        OfStream(InputStream in) {
            this.in = in;
        }

        @Override
        public long size() {
            return Long.MAX_VALUE;
        }

        @Override
        public ByteBuffer at(int position, int needed, int readAhead) throws IOException {
            int end = position + needed;
            while (filled < end) {
                // Grow as bytes arrive, so that a false size in a header cannot force a large allocation.
                if (filled == bytes.length) bytes = Arrays.copyOf(bytes, (int) Math.min(end, 4L * filled));
                int count = in.read(bytes, filled, Math.min(end, bytes.length) - filled);
                if (count < 0) break;
                filled += count;
            }
            return from(ByteBuffer.wrap(bytes, 0, filled), position);
        }

        @Override
        public boolean buffersAll() {
            return true;
        }
    }

    /**
     * Reads the start of the file once into a pooled buffer, and copies out only the requested ranges. Without the
     * pool, reading the name and version needs two or three system calls instead of one, and takes about 50% longer.
     */
    final class OfChannel implements Input, AutoCloseable {
        private static final int INITIAL_BYTES = 6144;
        private static final int PREFIX_BYTES = 7168;
        private static final AtomicReferenceArray<@Nullable ByteBuffer> POOL = new AtomicReferenceArray<>(16);

        private final int slot = (int) Thread.currentThread().getId() & (POOL.length() - 1);
        private final ByteBuffer prefix;

        private final SeekableByteChannel channel;
        private final long size;
        private final boolean buffersAll;
        private @Nullable ByteBuffer last;
        private int lastPosition;

        OfChannel(SeekableByteChannel channel, boolean buffersAll) throws IOException {
            this.channel = channel;
            this.size = channel.size();
            this.buffersAll = buffersAll;
            ByteBuffer pooled = POOL.getAndSet(slot, null);
            prefix = (pooled == null ? ByteBuffer.allocate(PREFIX_BYTES) : pooled)
                    .clear()
                    .limit(buffersAll ? 0 : (int) Math.min(size, PREFIX_BYTES));
            try {
                Channels.read(channel, 0, prefix);
            } catch (IOException e) {
                close();
                throw e;
            }
            prefix.flip();
        }

        @Override
        public void close() {
            POOL.lazySet(slot, prefix);
        }

        @Override
        public long size() {
            return size;
        }

        @Override
        public ByteBuffer at(int position, int needed, int readAhead) throws IOException {
            int start = buffersAll ? 0 : position;
            ByteBuffer cached = last == null || start < lastPosition ? null : last;
            if (cached != null && position - lastPosition + needed <= cached.limit())
                return from(cached, position - lastPosition);
            int end = buffersAll ? Math.max(position + needed, INITIAL_BYTES) : position + Math.max(needed, readAhead);
            ByteBuffer next = ByteBuffer.allocate((int) Math.max(Math.min(end, size) - start, 0));
            if (cached != null && start == lastPosition)
                next.put(0, cached, 0, cached.limit()).position(cached.limit());
            int from = start + next.position();
            int known = Math.min(next.remaining(), prefix.limit() - from);
            if (known > 0) next.put(next.position(), prefix, from, known).position(next.position() + known);
            if (next.position() < position - start + needed || buffersAll)
                Channels.read(channel, (long) start + next.position(), next);
            last = next.flip();
            lastPosition = start;
            return buffersAll ? from(next, position) : next;
        }

        @Override
        public boolean buffersAll() {
            return buffersAll;
        }
    }
}
