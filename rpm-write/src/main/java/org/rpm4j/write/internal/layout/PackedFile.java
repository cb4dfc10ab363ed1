package org.rpm4j.write.internal.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;

/**
 * One file, directory or link of a package, with all defaults applied. An empty string means that a value is absent.
 *
 * @param mode the permission and file type bits
 * @param first the path of the file that this is a hard link to, or else this entry's own path
 */
public record PackedFile(
        String path,
        int mode,
        long size,
        long modified,
        String owner,
        String group,
        int flags,
        String linkTarget,
        String capabilities,
        String language,
        String first,
        Content content) {
    public static final int REGULAR = 0100000;
    public static final int DIRECTORY = 0040000;
    public static final int SYMLINK = 0120000;
    public static final int CONFIG = 1;
    public static final int DOC = 1 << 1;
    public static final int MISSING_OK = 1 << 3;
    public static final int NO_REPLACE = 1 << 4;
    public static final int GHOST = 1 << 6;
    public static final int LICENSE = 1 << 7;
    public static final int README = 1 << 8;

    /** The order of the header's file list, on which rpm does a binary search. */
    public static final Comparator<PackedFile> ORDER =
            Comparator.comparing(file -> file.path().getBytes(UTF_8), Arrays::compareUnsigned);

    /** Writes exactly {@code size} bytes, or throws. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    public PackedFile linkedAt(String other) {
        return new PackedFile(
                other, mode, size, modified, owner, group, flags, linkTarget, capabilities, language, first, content);
    }

    boolean isGhost() {
        return (flags & GHOST) != 0;
    }

    public boolean hasContent() {
        return (mode & 0170000) == REGULAR && !isGhost();
    }

    public boolean isDirectory() {
        return (mode & 0170000) == DIRECTORY;
    }
}
