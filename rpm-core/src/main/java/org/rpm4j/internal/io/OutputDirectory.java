package org.rpm4j.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The target directory of an extraction. Unless {@link #keep} is called, closing removes the directories that this
 * object created, if they are empty.
 */
public final class OutputDirectory implements Closeable {
    /** The directories that did not exist, deepest first. */
    private final List<Path> created = new ArrayList<>();

    /** Creates the directory and its parents, and removes staging directories left there by killed processes. */
    public OutputDirectory(Path directory) throws IOException {
        for (Path at = directory.toAbsolutePath();
                at != null && Files.notExists(at, LinkOption.NOFOLLOW_LINKS);
                at = at.getParent()) created.add(at);
        try {
            create(directory);
        } catch (IOException e) {
            close();
            throw e;
        }
        StagingDirectory.removeAbandonedIn(directory);
    }

    /** Creates a directory if necessary, and returns its real path. */
    public static Path create(Path directory) throws IOException {
        return (Files.isDirectory(directory) ? directory : Files.createDirectories(directory)).toRealPath();
    }

    public void keep() {
        created.clear();
    }

    @Override
    public void close() {
        for (Path directory : created) {
            try {
                if (Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)) Files.delete(directory);
            } catch (IOException inUse) {
                return;
            }
        }
    }
}
