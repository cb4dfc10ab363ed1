package org.rpm4j.payload;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Creates directories and moves staged files into place as one transaction. Closing it before {@link #commit} rolls
 * back every step.
 */
final class FilePlacer implements Closeable {
    private final Path root;
    private final String hiddenPrefix =
            ".rpm4j-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + "-";
    private final Deque<Undo> journal = new ArrayDeque<>();
    private final List<Path> replacedFiles = new ArrayList<>();
    private final Map<Path, Set<String>> listings = new HashMap<>();

    /**
     * Maps the file key of each staged file that was copied to another mount to that copy, so that its other hard links
     * can link to it.
     */
    private final Map<Object, Path> copies = new HashMap<>();

    private int hiddenNames;

    @FunctionalInterface
    private interface Undo {
        void run() throws IOException;
    }

    FilePlacer(Path root) {
        this.root = root;
    }

    void createDirectory(Path directory) throws IOException {
        try {
            Files.createDirectory(directory);
            journal.push(() -> Files.delete(directory));
        } catch (FileAlreadyExistsException e) {
            // Directories whose names differ only in case can be merged without losing anything.
            if (!Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)) throw UnsupportedFileException.nameClash();
        } catch (FileSystemException e) {
            throw explain(e, directory);
        }
    }

    /**
     * Renames a staged file into place. A symbolic link at the destination is replaced, never followed.
     *
     * @param replaces whether the destination existed before this extraction
     */
    void move(Path staged, Path destination, boolean replaces) throws IOException {
        if (Files.exists(destination, LinkOption.NOFOLLOW_LINKS)) {
            if (!replaces || !isSpelledAsOnDisk(destination)) throw UnsupportedFileException.nameClash();
            Path backup = hiddenSibling(destination);
            Files.move(destination, backup);
            journal.push(() -> Files.move(backup, destination));
            replacedFiles.add(backup);
        }
        try {
            rename(staged, destination);
            journal.push(() -> Files.delete(destination));
        } catch (FileSystemException e) {
            throw replaces ? e : explain(e, destination);
        }
    }

    private void rename(Path staged, Path destination) throws IOException {
        if (staged.getFileSystem().equals(destination.getFileSystem())) {
            try {
                Files.move(staged, destination, StandardCopyOption.ATOMIC_MOVE);
                return;
            } catch (AtomicMoveNotSupportedException otherMount) {
                // The destination is on another mount, so fall back to copying.
            }
        }
        Object key = Files.readAttributes(staged, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                .fileKey();
        if (key != null && linkToCopy(copies.get(key), destination)) return;
        Path part = hiddenSibling(destination);
        try {
            Modes.copyEvenIfUnreadable(staged, part);
            Files.move(part, destination);
        } finally {
            Files.deleteIfExists(part);
        }
        if (key != null) copies.put(key, destination);
    }

    private static boolean linkToCopy(@Nullable Path copy, Path destination) {
        try {
            if (copy != null) Files.createLink(destination, copy);
            return copy != null;
        } catch (IOException | UnsupportedOperationException thirdMount) {
            return false;
        }
    }

    /**
     * Returns whether each component of a path matches its name on disk exactly. On a case-insensitive file system,
     * only a directory listing shows this.
     */
    private boolean isSpelledAsOnDisk(Path path) throws IOException {
        for (Path at = path; !at.equals(root); at = requireNonNull(at.getParent())) {
            try {
                if (!listing(requireNonNull(at.getParent())).contains(String.valueOf(at.getFileName()))) return false;
            } catch (AccessDeniedException writeOnly) {
                // A write-only directory cannot be listed, so assume that the name matches.
            }
        }
        return true;
    }

    private Set<String> listing(Path directory) throws IOException {
        Set<String> names = listings.get(directory);
        if (names == null) {
            try (Stream<Path> entries = Files.list(directory)) {
                names = entries.map(entry -> String.valueOf(entry.getFileName()))
                        .collect(Collectors.toSet());
            }
            listings.put(directory, names);
        }
        return names;
    }

    /**
     * Determines whether a failure was caused by the file name, by trying a known-good name in the same directory. The
     * system's error text cannot be used, because it depends on the locale.
     */
    private IOException explain(FileSystemException failure, Path path) {
        if (failure.getReason() == null || path.getFileName() == null) return failure;
        try {
            Files.delete(Files.createDirectory(hiddenSibling(path)));
            return String.valueOf(path.getFileName()).matches("[\\w.+-]{1,100}")
                    ? failure
                    : UnsupportedFileException.name(failure);
        } catch (IOException alsoRefused) {
            return failure;
        }
    }

    private Path hiddenSibling(Path path) {
        return path.resolveSibling(hiddenPrefix + hiddenNames++);
    }

    /** Makes the changes permanent, and deletes the backups of replaced files. */
    void commit() throws IOException {
        journal.clear();
        for (Path replaced : replacedFiles) Files.delete(replaced);
    }

    @Override
    public void close() throws IOException {
        IOException first = null;
        while (!journal.isEmpty()) {
            try {
                journal.pop().run();
            } catch (IOException e) {
                if (first == null) first = e;
            }
        }
        if (first != null) throw first;
    }
}
