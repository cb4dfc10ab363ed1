package org.rpm4j.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** File locks that keep two processes from writing the same output. */
public final class FileLocks {
    private static final long POLL_NANOS = 50_000_000;

    private FileLocks() {}

    /**
     * Tries to take an exclusive lock, which is released when the channel is closed. It covers a byte beyond the end of
     * the file, so it does not block readers.
     */
    public static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException heldHere) {
            return false;
        }
    }

    /**
     * Like {@link #tryLock}, but waits for the holder. It polls, because a blocking lock fails if a thread of this JVM
     * holds it.
     */
    public static boolean lock(FileChannel channel, Duration patience) throws IOException {
        long start = System.nanoTime();
        while (!tryLock(channel)) {
            if (Duration.ofNanos(System.nanoTime() - start).compareTo(patience) >= 0) return false;
            LockSupport.parkNanos(POLL_NANOS);
            Failures.checkInterrupt();
        }
        return true;
    }
}
