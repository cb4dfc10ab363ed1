package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;

/** Deletes the partial files that killed processes left in a cache directory. */
public final class AbandonedFiles {
    /** A running download writes to its file far more often than this. */
    private static final Duration MAX_IDLE = Duration.ofMinutes(10);

    private AbandonedFiles() {}

    public static void deleteFrom(Path cache) {
        FileTime old = FileTime.from(Instant.now().minus(MAX_IDLE));
        try (DirectoryStream<Path> files = Files.newDirectoryStream(cache, AbandonedFiles::isPartial)) {
            for (Path file : files) {
                if (Files.getLastModifiedTime(file).compareTo(old) < 0) Files.deleteIfExists(file);
            }
        } catch (IOException | DirectoryIteratorException absentOrReadOnly) {
            // The files only waste space, and the next load tries again.
        }
    }

    private static boolean isPartial(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.endsWith(".part") && (name.startsWith("download") || name.startsWith(".rpm4j-"));
    }
}
