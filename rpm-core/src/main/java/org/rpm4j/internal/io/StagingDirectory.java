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
 * A hidden directory that holds extracted files, under numeric names, until all of them have been checked. Closing
 * deletes it.
 *
 * <p>The owning process locks a file in it, so that a later run can distinguish a directory left by a killed process
 * from one that is in use.
 */
public final class StagingDirectory implements Closeable {
    private static final String PREFIX = ".rpm4j-staging-";
    private static final String LOCK = "lock";

    /**
     * Identifies this process's directories by name. It cannot test their locks, because closing any descriptor of a
     * file releases the process's lock on it.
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
            // The byte marks the file as locked; an empty file means that its owner has not locked it yet.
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
            // They belong to another user, or another process is removing them. Neither affects this run.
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

    /** Returns whether a later run could mistake a file with this name for a staging directory. */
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
            // Truncate before unlocking, so that no other process considers the directory abandoned and deletes it
            // concurrently.
            try (RandomAccessFile held = lock) {
                held.setLength(0);
            }
        }
        delete(path);
    }
}
