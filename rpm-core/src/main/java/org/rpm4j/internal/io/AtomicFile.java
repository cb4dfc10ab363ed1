package org.rpm4j.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file atomically, by writing a temporary file in the same directory and renaming it when complete. */
public final class AtomicFile {
    private AtomicFile() {}

    @FunctionalInterface
    public interface Content {
        void writeTo(FileChannel channel) throws IOException;
    }

    public static void write(Path file, byte[] bytes) throws IOException {
        write(file, channel -> {
            for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) channel.write(buffer);
        });
    }

    /**
     * Writes a file atomically but without fsync. Use it for files that are validated when read and can be regenerated.
     */
    public static void writeDisposable(Path file, Content content) throws IOException {
        write(file, false, content);
    }

    public static void write(Path file, Content content) throws IOException {
        write(file, true, content);
    }

    private static void write(Path file, boolean durable, Content content) throws IOException {
        if (Files.isDirectory(file))
            throw new FileSystemException(file.toString(), null, "this is a directory, not a file");
        if (!Files.isDirectory(file.toAbsolutePath().resolveSibling("")))
            throw new NoSuchFileException(file.toString(), null, "its directory does not exist");
        // Files.createTempFile would make it private to its owner.
        Path part = file.resolveSibling(
                ".rpm4j-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        try {
            try (FileChannel channel = FileChannel.open(
                    part, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.READ)) {
                content.writeTo(channel);
                if (durable) channel.force(false);
            }
            PosixFileAttributeView old =
                    Files.isRegularFile(file) ? Files.getFileAttributeView(file, PosixFileAttributeView.class) : null;
            if (old != null)
                Files.setPosixFilePermissions(part, old.readAttributes().permissions());
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }
}
