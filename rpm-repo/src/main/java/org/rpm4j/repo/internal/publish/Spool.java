package org.rpm4j.repo.internal.publish;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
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
        return addAll(List.of(bytes)).get(0);
    }

    /** Adds several pieces with one write. */
    List<Piece> addAll(List<byte[]> parts) throws IOException {
        ByteBuffer all =
                ByteBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
        long start = end.getAndAdd(all.capacity());
        List<Piece> pieces = new ArrayList<>();
        for (byte[] part : parts) {
            pieces.add(new Piece(start + all.position(), part.length));
            all.put(part);
        }
        for (all.flip(); all.hasRemaining(); ) channel.write(all, start + all.position());
        return pieces;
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
