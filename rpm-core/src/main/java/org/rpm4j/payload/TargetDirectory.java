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
 * Plans where files go below a root, and refuses every way out of it. Closing it restores the permissions that it had
 * to widen.
 */
final class TargetDirectory implements Closeable {
    private static final int MAX_LINKS = 40;
    private static final int OWNER_ALL = 0700;

    final Path root;
    /** The folders to make, parents first. */
    private final Set<Path> missing = new LinkedHashSet<>();

    /** The staged file for each destination. */
    private final Map<Path, Path> moves = new HashMap<>();

    /** Folders that are real or planned. Extraction never replaces a folder, so they stay real. */
    private final Set<Path> known = new HashSet<>();
    /** The modes to set at the end. Reversed order puts each folder before its parent. */
    private final Map<Path, Integer> modes = new TreeMap<>(Comparator.reverseOrder());

    /** A path is not one that may be written. */
    static final class Unsafe extends IOException {
        private static final long serialVersionUID = 1;

        Unsafe(String reason) {
            super(reason);
        }
    }

    /** Where a staged file goes, and whether something is there now. */
    record Destination(Path path, boolean occupied) {}

    /** Takes the real path of the root. */
    TargetDirectory(Path root) throws IOException {
        this.root = root;
        makeWritable(root);
    }

    /** Splits a path from a header into plain names. */
    static List<Path> names(FileSystem system, ByteBuffer rawPath) throws IOException {
        List<Path> names = new ArrayList<>();
        for (String part : new String(PackageText.bytes(rawPath), ISO_8859_1).split("/", -1)) {
            if (part.isEmpty() || part.equals(".")) continue;
            if (part.equals("..")) throw new Unsafe("its name has '..' in it");
            if (StagingDirectory.isReserved(part)) throw new Unsafe("its name is that of a staging directory");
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

    /** Returns the real folder that the names will lead to, and plans to make what is missing of it. */
    Path planFolder(List<Path> names) throws IOException {
        Deque<Path> rest = new ArrayDeque<>(names);
        Path at = root;
        int links = 0;
        while (!rest.isEmpty()) {
            Path name = rest.pop();
            String text = name.toString().replace("/", "");
            if (text.equals("..") && at.equals(root))
                throw new Unsafe("a symbolic link on its path leads out of the target folder");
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
                throw new Unsafe(
                        "the symbolic link " + root.relativize(next) + " on its path leads out of the target folder");
            if (++links > MAX_LINKS) throw new Unsafe("the symbolic links on its path form a loop");
            for (int i = target.getNameCount() - 1; i >= 0; i--) rest.push(target.getName(i));
        }
        return at;
    }

    /** Returns the target if a link will be at this path. Otherwise a folder is there, or is planned. */
    private Optional<Path> enter(Path path) throws IOException {
        Path occupant = moves.getOrDefault(path, path);
        Optional<BasicFileAttributes> kind = attributes(occupant);
        if (kind.isEmpty()) {
            known.add(path);
            missing.add(path);
        } else if (kind.get().isSymbolicLink()) {
            return Optional.of(Files.readSymbolicLink(occupant));
        } else if (!kind.get().isDirectory()) {
            throw new IOException("the file " + root.relativize(path) + " is in the place of a folder");
        } else if (!path.toRealPath().startsWith(root)) {
            // A junction on Windows is no symbolic link, and can still lead out.
            throw new Unsafe("its path leads out of the target folder");
        } else {
            makeWritable(path);
        }
        return Optional.empty();
    }

    /** Plans to move a staged file or link to the place that the names lead to. */
    Destination planMove(Path staged, List<Path> names) throws IOException {
        if (names.isEmpty()) throw new Unsafe("it would replace the target folder");
        Path destination = planFolder(names.subList(0, names.size() - 1)).resolve(names.get(names.size() - 1));
        Optional<BasicFileAttributes> occupant = attributes(destination);
        if (known.contains(destination)
                || occupant.filter(BasicFileAttributes::isDirectory).isPresent())
            throw new IOException("a directory is in its place");
        moves.put(destination, staged);
        return new Destination(destination, occupant.isPresent());
    }

    /** Returns what is at a path now. A path or name that is too long for the file system is an error. */
    private Optional<BasicFileAttributes> attributes(Path path) throws IOException {
        try {
            return Optional.of(Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS));
        } catch (NoSuchFileException absent) {
            // Below a folder that is only planned, the system has not looked at the last name.
            if (missing.contains(path.getParent())) attributes(root.resolve(requireNonNull(path.getFileName())));
            return Optional.empty();
        } catch (FileSystemException e) {
            // Errors with a class of their own, such as a denied access, have no reason.
            throw e.getReason() == null ? e : UnsupportedFileException.name(e);
        }
    }

    /** Creates the planned directories, and returns those that the file system cannot hold, with the cause. */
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

    /** With a final slash, even a look at a link would follow it. */
    private static Path withoutSlash(Path name) {
        return name.toString().endsWith("/") ? name.getFileSystem().getPath(name.toString()) : name;
    }

    private void makeWritable(Path folder) throws IOException {
        known.add(folder);
        if (Files.isWritable(folder) && Files.isExecutable(folder)) return;
        OptionalInt mode = Modes.get(folder);
        if (mode.isEmpty()) return;
        try {
            Modes.set(folder, mode.getAsInt() | OWNER_ALL);
            modes.put(folder, mode.getAsInt());
        } catch (FileSystemException anotherUsers) {
            // That matters only if a file must go into this very directory, and then that file gets the error.
        }
    }

    /** Gives a folder its mode once nothing more is to be written into it. */
    void setModeAtEnd(Path folder, int mode) {
        modes.put(folder, mode);
    }

    @Override
    public void close() throws IOException {
        for (Map.Entry<Path, Integer> folder : modes.entrySet()) {
            // A failed extraction has removed the directories that it created.
            if (Files.exists(folder.getKey())) Modes.set(folder.getKey(), folder.getValue());
        }
    }
}
