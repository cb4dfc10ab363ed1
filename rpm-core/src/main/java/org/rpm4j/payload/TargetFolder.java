package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.rpm4j.internal.PackageText;

/** Finds and makes real folders below a root, and refuses every way out of it. Closing it restores the permissions that it had to widen. */
final class TargetFolder implements Closeable {
    private static final int MAX_LINKS = 40;
    private static final int OWNER_ALL = 0700;

    final Path root;
    /** Folders that are known to be real. Extraction never replaces a folder, so they stay real. */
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

    TargetFolder(Path folder) throws IOException {
        root = (Files.isDirectory(folder) ? folder : Files.createDirectories(folder)).toRealPath();
        makeWritable(root);
    }

    /** Splits a path from a header into plain names. */
    static List<Path> names(FileSystem system, ByteBuffer rawPath) throws Unsafe {
        List<Path> names = new ArrayList<>();
        for (String part : new String(PackageText.bytes(rawPath), ISO_8859_1).split("/", -1)) {
            if (part.isEmpty() || part.equals(".")) continue;
            if (part.equals("..")) throw new Unsafe("its name has '..' in it");
            try {
                Path name = RawNames.path(system, part.getBytes(ISO_8859_1));
                if (name.getRoot() != null
                        || name.getNameCount() != 1
                        || name.toString().contains(system.getSeparator()))
                    throw new Unsafe("a part of its name is a path on this system");
                names.add(name);
            } catch (InvalidPathException e) {
                throw new Unsafe("its name is not valid on this system");
            }
        }
        return names;
    }

    /** Returns the real folder that the names lead to, and makes what is missing of it. */
    Path folder(List<Path> names) throws IOException {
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
            if (known.contains(next)) {
                at = next;
            } else if (Files.isSymbolicLink(next)) {
                Path target = Files.readSymbolicLink(next);
                if (target.getRoot() != null)
                    throw new Unsafe("the symbolic link " + root.relativize(next)
                            + " on its path leads out of the target folder");
                if (++links > MAX_LINKS) throw new Unsafe("the symbolic links on its path form a loop");
                for (int i = target.getNameCount() - 1; i >= 0; i--) rest.push(target.getName(i));
            } else {
                if (!Files.isDirectory(next, LinkOption.NOFOLLOW_LINKS)) Files.createDirectory(next);
                // A junction on Windows is no symbolic link, and can still lead out.
                if (!next.toRealPath().startsWith(root)) throw new Unsafe("its path leads out of the target folder");
                makeWritable(next);
                at = next;
            }
        }
        return at;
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
        Modes.set(folder, mode.getAsInt() | OWNER_ALL);
        modes.put(folder, mode.getAsInt());
    }

    /** Gives a folder its mode once nothing more is to be written into it. */
    void setModeAtEnd(Path folder, int mode) {
        modes.put(folder, mode);
    }

    @Override
    public void close() throws IOException {
        for (Map.Entry<Path, Integer> folder : modes.entrySet()) Modes.set(folder.getKey(), folder.getValue());
    }
}
