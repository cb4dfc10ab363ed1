package org.rpm4j.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A hidden directory in which extracted files wait, under numbers, until all of them are checked. Closing removes it.
 *
 * <p>Its owner holds a lock on a file in it, so that a later run can tell the leftovers of a killed process from a
 * directory that is in use.
 */
public final class StagingDirectory implements Closeable {
    private static final String PREFIX = ".rpm4j-staging-";
    private static final String LOCK = "lock";

    /**
     * Closing any descriptor of a file drops the process's lock on it, so a process must know its own directories by
     * name.
     */
    private static final String OWN_PREFIX = PREFIX + ProcessHandle.current().pid() + "-"
            + ProcessHandle.current()
                    .info()
                    .startInstant()
                    .orElse(Instant.EPOCH)
                    .toEpochMilli() + "-";

    private final Path path;
    private @Nullable RandomAccessFile lock;
    private boolean removed;

    private StagingDirectory(Path path) {
        this.path = path;
    }

    public static StagingDirectory createIn(Path parent) throws IOException {
        StagingDirectory staging = new StagingDirectory(Files.createTempDirectory(parent, OWN_PREFIX));
        if (isLockable(parent)) staging.lock();
        return staging;
    }

    private static boolean isLockable(Path directory) {
        return directory.getFileSystem().equals(FileSystems.getDefault());
    }

    private void lock() {
        try {
            lock = new RandomAccessFile(path.resolve(LOCK).toFile(), "rw");
            // An empty file is one whose owner has not locked it yet.
            if (FileLocks.tryLock(lock.getChannel())) lock.write('\n');
        } catch (IOException noLocks) {
            // Without locks, as on some network file systems, no later run removes this directory.
        }
    }

    /** Removes the staging directories of processes that were killed. */
    public static void removeAbandonedIn(Path parent) {
        if (!isLockable(parent)) return;
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(
                parent, entry -> String.valueOf(entry.getFileName()).startsWith(PREFIX))) {
            for (Path directory : entries) {
                if (isAbandoned(directory)) delete(directory);
            }
        } catch (IOException | DirectoryIteratorException notOursToRemove) {
            // They are another user's, or another run is removing them. Neither hinders this run.
        }
    }

    private static boolean isAbandoned(Path directory) {
        Path lock = directory.resolve(LOCK);
        if (String.valueOf(directory.getFileName()).startsWith(OWN_PREFIX)
                || !Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)
                || !Files.isRegularFile(lock, LinkOption.NOFOLLOW_LINKS)) return false;
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.WRITE)) {
            return channel.size() > 0 && FileLocks.tryLock(channel);
        } catch (IOException anotherUsers) {
            return false;
        }
    }

    /** Returns whether a file name is one that a later run might take for a staging directory. */
    public static boolean isReserved(String name) {
        return name.startsWith(PREFIX);
    }

    public Path file(int number) {
        return path.resolve(Integer.toString(number));
    }

    private static void delete(Path directory) throws IOException {
        try (DirectoryStream<Path> left = Files.newDirectoryStream(directory)) {
            for (Path file : left) Files.delete(file);
        }
        Files.delete(directory);
    }

    @Override
    public void close() throws IOException {
        if (removed) return;
        removed = true;
        if (lock != null) {
            // Emptied first, so that no other run joins in the removal.
            try (RandomAccessFile held = lock) {
                held.setLength(0);
            }
        }
        delete(path);
    }
}
