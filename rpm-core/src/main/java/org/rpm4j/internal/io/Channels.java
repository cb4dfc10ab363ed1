package org.rpm4j.internal.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Reads channels by position, so that several readers can share one. */
public final class Channels {
    private Channels() {}

    /** Opens a file of any file system, for reading into heap buffers. */
    public static SeekableByteChannel open(Path file) throws IOException {
        // java.io.File cannot represent a name that is invalid in the JVM's file name encoding.
        if (file.getFileSystem().equals(FileSystems.getDefault())
                && file.toString().indexOf('\uFFFD') < 0) {
            try {
                return new SharedFile(file.toFile());
            } catch (FileNotFoundException unexplained) {
                // The call below fails too, with a more specific exception.
            }
        }
        return Files.newByteChannel(file, Set.of());
    }

    /** Fills the buffer from a position until it is full or the channel ends, and returns the count of bytes read. */
    public static int read(SeekableByteChannel channel, long position, ByteBuffer into) throws IOException {
        int total = 0;
        while (into.hasRemaining()) {
            int count = readOnce(channel, position + total, into);
            if (count < 0) break;
            total += count;
        }
        return total;
    }

    static int readOnce(SeekableByteChannel channel, long position, ByteBuffer into) throws IOException {
        Failures.checkInterrupt();
        // The JDK stages a heap read in a native buffer of the same size.
        int limit = into.limit();
        into.limit((int) Math.min(limit, into.position() + (256L << 10)));
        try {
            if (channel instanceof FileChannel file) return file.read(into, position);
            synchronized (channel) {
                return channel.position(position).read(into);
            }
        } finally {
            into.limit(limit);
        }
    }

    /** Returns a stream from a position to the end. Closing it leaves the channel open. */
    public static InputStream stream(SeekableByteChannel channel, long start) {
        return new ChannelStream(channel, start);
    }

    /** Returns a stream over the remaining bytes of a buffer, leaving its position alone. */
    public static InputStream stream(ByteBuffer buffer) {
        ByteBuffer rest = buffer.duplicate();
        return new BlockStream() {
            @Override
            protected int fill(byte[] bytes, int offset, int length) throws IOException {
                Failures.checkInterrupt();
                int count = Math.min(length, rest.remaining());
                rest.get(bytes, offset, count);
                return count == 0 ? -1 : count;
            }
        };
    }
}
