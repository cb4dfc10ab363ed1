package org.rpm4j.repo.internal.publish;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicLong;

/** Stores the XML entries of all packages in a temporary file, so that they need not be held in memory. Thread-safe. */
final class Spool implements Closeable {
    private final FileChannel channel;
    private final AtomicLong end = new AtomicLong();

    record Piece(long offset, int length) {}

    Spool(Path directory) throws IOException {
        channel = FileChannel.open(
                Files.createTempFile(directory, ".rpm4j-", ".part"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    Piece add(byte[] bytes) throws IOException {
        Piece piece = new Piece(end.getAndAdd(bytes.length), bytes.length);
        for (ByteBuffer left = ByteBuffer.wrap(bytes); left.hasRemaining(); )
            channel.write(left, piece.offset() + left.position());
        return piece;
    }

    byte[] get(Piece piece) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(piece.length());
        while (bytes.hasRemaining()) {
            if (channel.read(bytes, piece.offset() + bytes.position()) < 0)
                throw new EOFException("a temporary file was truncated");
        }
        return bytes.array();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
