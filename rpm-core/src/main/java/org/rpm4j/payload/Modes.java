package org.rpm4j.payload;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads and sets Unix file modes, as far as the file system supports them. */
final class Modes {
    /** The permissions, indexed by bit position in a mode. */
    private static final List<PosixFilePermission> BITS = List.of(
            PosixFilePermission.OTHERS_EXECUTE,
            PosixFilePermission.OTHERS_WRITE,
            PosixFilePermission.OTHERS_READ,
            PosixFilePermission.GROUP_EXECUTE,
            PosixFilePermission.GROUP_WRITE,
            PosixFilePermission.GROUP_READ,
            PosixFilePermission.OWNER_EXECUTE,
            PosixFilePermission.OWNER_WRITE,
            PosixFilePermission.OWNER_READ);

    private Modes() {}

    private static boolean has(Path path, String view) {
        return path.getFileSystem().supportedFileAttributeViews().contains(view);
    }

    private static boolean isNative(Path path) {
        return path.getFileSystem().equals(FileSystems.getDefault()) && has(path, "unix");
    }

    static OptionalInt get(Path path) throws IOException {
        return isNative(path)
                ? OptionalInt.of((Integer) Files.getAttribute(path, "unix:mode") & 07777)
                : OptionalInt.empty();
    }

    static void set(Path path, int mode) throws IOException {
        if (isNative(path)) {
            Files.setAttribute(path, "unix:mode", mode & 07777);
        } else if (has(path, "posix")) {
            Files.setPosixFilePermissions(
                    path,
                    IntStream.range(0, BITS.size())
                            .filter(bit -> (mode & (1 << bit)) != 0)
                            .mapToObj(BITS::get)
                            .collect(Collectors.toSet()));
        }
    }

    /**
     * Copies a file that this process owns, with its mode and modification time, even if the mode denies reading (as
     * for {@code /etc/shadow}).
     */
    static void copyEvenIfUnreadable(Path from, Path to) throws IOException {
        OptionalInt mode = Files.isRegularFile(from, LinkOption.NOFOLLOW_LINKS) && !Files.isReadable(from)
                ? get(from)
                : OptionalInt.empty();
        if (mode.isPresent()) set(from, 0400);
        Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES, LinkOption.NOFOLLOW_LINKS);
        if (mode.isEmpty()) return;
        set(from, mode.getAsInt());
        set(to, mode.getAsInt());
    }
}
