package org.rpm4j.scheduler.internal.state;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A file lock that prevents concurrent runs in one directory. The operating system releases it when the process dies.
 */
public final class DirectoryLock {
    /**
     * The directories that this JVM holds. On Unix, closing any handle on a file drops the process's lock on it, so a
     * second run here must be refused without opening the file.
     */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private DirectoryLock() {}

    public static Closeable take(Path directory) throws IOException {
        Path real = directory.toRealPath();
        IOException busy = new IOException(
                directory + ": another run is using this output directory; wait for it, or choose another");
        if (!HELD.add(real)) throw busy;
        FileChannel channel = null;
        try {
            channel =
                    FileChannel.open(real.resolve(".rpm4j-lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) throw busy;
        } catch (IOException | OverlappingFileLockException e) {
            release(real, channel);
            throw e instanceof IOException failure ? failure : busy;
        }
        FileChannel held = channel;
        return () -> release(real, held);
    }

    private static void release(Path directory, @Nullable FileChannel channel) throws IOException {
        try {
            if (channel != null) channel.close();
        } finally {
            HELD.remove(directory);
        }
    }
}
