package org.rpm4j.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;

/** File locks that keep two processes from writing the same output. */
public final class FileLocks {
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
}
