package org.rpm4j.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/** Reads a channel from a position to its end. Several can share one channel, and closing leaves it open. */
public final class ChannelStream extends BlockStream {
    private final SeekableByteChannel channel;
    private final long start;
    private long position;

    ChannelStream(SeekableByteChannel channel, long start) {
        this.channel = channel;
        this.start = start;
        this.position = start;
    }

    /** Returns the total length of this stream, including the bytes already read. */
    public long size() throws IOException {
        return channel.size() - start;
    }

    /** Returns an independent stream that starts at an offset from the start of this one. */
    public ChannelStream from(long offset) {
        return new ChannelStream(channel, start + offset);
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        int count = Channels.readOnce(channel, position, ByteBuffer.wrap(bytes, offset, length));
        position += Math.max(count, 0);
        return count;
    }
}
