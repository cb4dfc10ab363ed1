package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.rpm4j.internal.io.StagingDirectory;
import org.rpm4j.internal.text.PackageText;

/**
 * Resolves the destinations of files under a root directory, and rejects any path that escapes it. Closing restores the
 * permissions of directories that had to be made writable.
 */
final class TargetDirectory implements Closeable {
    private static final int MAX_LINKS = 40;
    private static final int OWNER_ALL = 0700;

    final Path root;
    /** The directories to create, parents first. */
    private final Set<Path> missing = new LinkedHashSet<>();

    /** The staged file for each destination. */
    private final Map<Path, Path> moves = new HashMap<>();

    /**
     * Directories that exist or are planned. Extraction never replaces a directory, so none of them can become a
     * symbolic link.
     */
    private final Set<Path> known = new HashSet<>();
    /** The modes to set on close. The reverse order puts each directory before its parent. */
    private final Map<Path, Integer> modes = new TreeMap<>(Comparator.reverseOrder());

    /** Thrown for a path or link that is unsafe to extract. */
    static final class UnsafePathException extends IOException {
        private static final long serialVersionUID = 1;

        UnsafePathException(String reason) {
            super(reason);
        }
    }

    /** The destination of a staged file, and whether a file already exists there. */
    record Destination(Path path, boolean occupied) {}

    /** Starts a plan for {@code root}, which must be a real path (see {@link Path#toRealPath}). */
    TargetDirectory(Path root) throws IOException {
        this.root = root;
        makeWritable(root);
    }

    /**
     * Splits a path from a header into its components, and rejects those that are unsafe or invalid on this file
     * system.
     */
    static List<Path> names(FileSystem system, ByteBuffer rawPath) throws IOException {
        List<Path> names = new ArrayList<>();
        for (String part : new String(PackageText.bytes(rawPath), ISO_8859_1).split("/", -1)) {
            if (part.isEmpty() || part.equals(".")) continue;
            if (part.equals("..")) throw new UnsafePathException("its name has '..' in it");
            if (StagingDirectory.isReserved(part))
                throw new UnsafePathException("its name is that of a staging directory");
            try {
                Path name = RawNames.path(system, part.getBytes(ISO_8859_1));
                if (name.getRoot() != null
                        || name.getNameCount() != 1
                        || name.toString().contains(system.getSeparator()))
                    throw new UnsupportedFileException("a part of its name is a path on this system");
                names.add(name);
            } catch (InvalidPathException e) {
                throw new UnsupportedFileException("its name is not valid on this system");
            }
        }
        return names;
    }

    /**
     * Resolves path components to a directory, following symbolic links, and plans the creation of any missing
     * directories.
     */
    Path planDirectory(List<Path> names) throws IOException {
        Deque<Path> rest = new ArrayDeque<>(names);
        Path at = root;
        int links = 0;
        while (!rest.isEmpty()) {
            Path name = rest.pop();
            String text = name.toString().replace("/", "");
            if (text.equals("..") && at.equals(root))
                throw new UnsafePathException("a symbolic link on its path leads out of the target directory");
            Path next = text.equals("..")
                    ? requireNonNull(at.getParent())
                    : text.equals(".") ? at : at.resolve(withoutSlash(name));
            Optional<Path> link = known.contains(next) ? Optional.empty() : enter(next);
            if (link.isEmpty()) {
                at = next;
                continue;
            }
            Path target = link.get();
            if (target.getRoot() != null)
                throw new UnsafePathException("the symbolic link " + root.relativize(next)
                        + " on its path leads out of the target directory");
            if (++links > MAX_LINKS) throw new UnsafePathException("the symbolic links on its path form a loop");
            for (int i = target.getNameCount() - 1; i >= 0; i--) rest.push(target.getName(i));
        }
        return at;
    }

    /**
     * Returns the link target if this path will be a symbolic link. Otherwise ensures that a directory exists or is
     * planned there, and returns empty.
     */
    private Optional<Path> enter(Path path) throws IOException {
        Path occupant = moves.getOrDefault(path, path);
        Optional<BasicFileAttributes> kind = attributes(occupant);
        if (kind.isEmpty()) {
            known.add(path);
            missing.add(path);
        } else if (kind.get().isSymbolicLink()) {
            return Optional.of(Files.readSymbolicLink(occupant));
        } else if (!kind.get().isDirectory()) {
            throw new IOException("the file " + root.relativize(path) + " is in the place of a directory");
        } else if (!path.toRealPath().startsWith(root)) {
            // A Windows junction is not a symbolic link, but can still point outside the root.
            throw new UnsafePathException("its path leads out of the target directory");
        } else {
            makeWritable(path);
        }
        return Optional.empty();
    }

    /** Plans the move of a staged file or link to the destination that the path components resolve to. */
    Destination planMove(Path staged, List<Path> names) throws IOException {
        if (names.isEmpty()) throw new UnsafePathException("it would replace the target directory");
        Path destination = planDirectory(names.subList(0, names.size() - 1)).resolve(names.get(names.size() - 1));
        Optional<BasicFileAttributes> occupant = attributes(destination);
        if (known.contains(destination)
                || occupant.filter(BasicFileAttributes::isDirectory).isPresent())
            throw new IOException("a directory is in its place");
        moves.put(destination, staged);
        return new Destination(destination, occupant.isPresent());
    }

    /**
     * Returns the attributes of a path, or empty if it does not exist. Throws if the path or name is too long for the
     * file system.
     */
    private Optional<BasicFileAttributes> attributes(Path path) throws IOException {
        try {
            return Optional.of(Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS));
        } catch (NoSuchFileException absent) {
            // If the parent does not exist yet, the system has not validated the last component, so try it in the
            // root.
            if (missing.contains(path.getParent())) attributes(root.resolve(requireNonNull(path.getFileName())));
            return Optional.empty();
        } catch (FileSystemException e) {
            // Errors with their own subclass, such as AccessDeniedException, have a null reason.
            throw e.getReason() == null ? e : UnsupportedFileException.name(e);
        }
    }

    /**
     * Creates the planned directories, and returns those that the file system does not support, each with the cause.
     */
    Map<Path, UnsupportedFileException> createDirectories(FilePlacer placer) throws IOException {
        Map<Path, UnsupportedFileException> refused = new HashMap<>();
        for (Path directory : missing) {
            try {
                UnsupportedFileException ofParent = refused.get(directory.getParent());
                if (ofParent != null) throw ofParent;
                placer.createDirectory(directory);
                makeWritable(directory);
            } catch (UnsupportedFileException e) {
                refused.put(directory, e);
            }
        }
        return refused;
    }

    /** Removes a trailing slash, with which even reading a link's attributes would follow the link. */
    private static Path withoutSlash(Path name) {
        return name.toString().endsWith("/") ? name.getFileSystem().getPath(name.toString()) : name;
    }

    private void makeWritable(Path directory) throws IOException {
        known.add(directory);
        if (Files.isWritable(directory) && Files.isExecutable(directory)) return;
        OptionalInt mode = Modes.get(directory);
        if (mode.isEmpty()) return;
        try {
            Modes.set(directory, mode.getAsInt() | OWNER_ALL);
            modes.put(directory, mode.getAsInt());
        } catch (FileSystemException notOwner) {
            // Another user owns it. That matters only if a file goes directly into it, and the error is then reported
            // for that file.
        }
    }

    /** Schedules a directory's mode to be set on close, when nothing more will be written into it. */
    void setModeAtEnd(Path directory, int mode) {
        modes.put(directory, mode);
    }

    @Override
    public void close() throws IOException {
        for (Map.Entry<Path, Integer> directory : modes.entrySet()) {
            // A failed extraction has removed the directories that it created.
            if (Files.exists(directory.getKey())) Modes.set(directory.getKey(), directory.getValue());
        }
    }
}
