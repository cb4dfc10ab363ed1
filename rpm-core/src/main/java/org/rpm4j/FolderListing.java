package org.rpm4j;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The result of {@link RpmFolder#search}: the package files found under a directory, and the paths that were skipped or
 * could not be read. Every collection is sorted by path. Immutable.
 *
 * @since 1.1
 */
public final class FolderListing {
    private final List<Path> files = new ArrayList<>();
    private final List<Path> linkedFolders = new ArrayList<>();
    private final SortedMap<Path, IOException> errors = new TreeMap<>();

    FolderListing(Path root) throws IOException {
        Deque<Path> pending = new ArrayDeque<>();
        search(root, pending);
        while (!pending.isEmpty()) {
            Path directory = pending.pop();
            try {
                search(directory, pending);
            } catch (IOException e) {
                errors.put(directory, e);
            }
        }
        Collections.sort(files);
        Collections.sort(linkedFolders);
    }

    private void search(Path directory, Deque<Path> pending) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
            for (Path entry : entries) {
                try {
                    classify(entry, pending);
                } catch (IOException e) {
                    errors.put(entry, e);
                }
            }
        } catch (DirectoryIteratorException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private void classify(Path entry, Deque<Path> pending) throws IOException {
        BasicFileAttributes attributes =
                Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        String name = entry.toString();
        if (attributes.isDirectory()) {
            pending.push(entry);
        } else if (attributes.isSymbolicLink() && Files.isDirectory(entry)) {
            linkedFolders.add(entry);
        } else if (name.regionMatches(true, name.length() - 4, ".rpm", 0, 4)) {
            // A dangling link is listed so that opening it reports the error. A FIFO is not, because opening it would
            // block.
            if (attributes.isRegularFile() || Files.isRegularFile(entry) || !Files.exists(entry)) files.add(entry);
        }
    }

    /**
     * Returns the files whose names end in {@code .rpm}, ignoring case. Symbolic links to files are included, and so
     * are dangling links, which fail when they are opened.
     */
    public List<Path> files() {
        return Collections.unmodifiableList(files);
    }

    /** Returns the symbolic links to directories, which the search did not follow. */
    public List<Path> linkedFolders() {
        return Collections.unmodifiableList(linkedFolders);
    }

    /** Returns each subdirectory or directory entry that could not be read, with its exception. */
    public Map<Path, IOException> errors() {
        return Collections.unmodifiableMap(errors);
    }
}
