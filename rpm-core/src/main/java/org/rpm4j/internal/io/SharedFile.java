package org.rpm4j.internal.io;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/**
 * A read-only file channel that threads can share. Unlike a {@code FileChannel}, it is not closed when a thread that
 * uses it is interrupted.
 */
final class SharedFile implements SeekableByteChannel {
    private final RandomAccessFile file;
    private volatile boolean open = true;

    /** The file pointer, or -1 if a failure left it unknown. Most reads continue the last, and then need no seek. */
    private long pointer;

    SharedFile(File path) throws FileNotFoundException {
        file = new RandomAccessFile(path, "r");
    }

    @Override
    public int read(ByteBuffer into) throws IOException {

        long start = pointer;
        pointer = -1;
        int count = file.read(into.array(), into.arrayOffset() + into.position(), into.remaining());
        if (start >= 0) pointer = start + Math.max(count, 0);
        if (count > 0) into.position(into.position() + count);
        return count;
    }

    @Override
    public long position() throws IOException {
        return file.getFilePointer();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
        if (position != pointer) file.seek(position);
        pointer = position;
        return this;
    }

    @Override
    public long size() throws IOException {
        return file.length();
    }

    @Override
    public int write(ByteBuffer from) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    /**
     * Closes the file. Readers synchronise on this object, so none can use a descriptor that was closed and reused for
     * another file.
     */
    @Override
    public synchronized void close() throws IOException {
        open = false;
        file.close();
    }
}
