package org.rpm4j.installed.internal.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;

/** Random access to a file or a region of one. Each read is bounds-checked before memory is allocated for it. */
public record DatabaseFile(String name, FileChannel channel, long start, long size, Limits limits) {
    ByteBuffer read(long position, long length) throws IOException {
        if (position < 0 || length < 0 || position + length > size)
            throw damaged(position, "the database is truncated or points past its end");
        return read(position, allocate(position, length));
    }

    /** Fills a buffer from its start. */
    ByteBuffer read(long position, ByteBuffer into) throws IOException {
        if (position < 0 || position + into.clear().limit() > size)
            throw damaged(position, "the database is truncated or points past its end");
        while (into.hasRemaining()) {
            if (channel.read(into, start + position + into.position()) < 0)
                throw damaged(position, "the database was truncated while it was read");
        }
        return into.flip();
    }

    ByteBuffer allocate(long position, long length) throws RpmFormatException {
        long most = Math.min(
                limits.headerBytes(), Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4));
        if (length < 0 || length > most)
            throw new RpmLimitException(
                    name, position, "a record declares " + length + " bytes", most, "withHeaderBytes");
        return ByteBuffer.allocate((int) length);
    }

    RpmFormatException damaged(long position, String reason) {
        return new RpmFormatException(name, Math.max(0, Math.min(position, size)), reason);
    }

    public byte[] readAll() throws IOException {
        return read(0, size).array();
    }
}
