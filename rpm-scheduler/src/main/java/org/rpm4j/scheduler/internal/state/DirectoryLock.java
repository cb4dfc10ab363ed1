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

/** Keeps two runs out of one folder. The system drops the lock when a process dies. */
public final class DirectoryLock {
    /**
     * The folders that this JVM holds. On Unix, closing any handle on a file drops the process's lock on it, so a
     * second run here must be refused without opening the file.
     */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private DirectoryLock() {}

    public static Closeable take(Path folder) throws IOException {
        Path real = folder.toRealPath();
        IOException busy =
                new IOException(folder + ": another run is using this output folder; wait for it, or choose another");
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

    private static void release(Path folder, @Nullable FileChannel channel) throws IOException {
        try {
            if (channel != null) channel.close();
        } finally {
            HELD.remove(folder);
        }
    }
}
