package org.rpm4j.write.internal.layout;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.OptionalInt;

/** Converts local file names to paths in a package. */
public final class LocalFiles {
    private LocalFiles() {}

    /**
     * Returns a path with forward slashes. It rejects a name that Java could not decode, because Java substitutes
     * U+FFFD and the package would install a different name.
     *
     * @param file the file to name in the error
     */
    public static String text(Path path, Path file) throws FileSystemException {
        String text = path.toString();
        if (text.indexOf('\uFFFD') >= 0 && !roundTrips(path, text))
            throw new FileSystemException(
                    file.toString(), null, "its name or its target is not UTF-8, or the locale is not");
        return text.replace(File.separatorChar, '/');
    }

    private static boolean roundTrips(Path path, String text) {
        try {
            return path.getFileSystem().getPath(text).equals(path);
        } catch (InvalidPathException notInThisLocale) {
            return false;
        }
    }

    public static String linkTarget(Path link) throws IOException {
        return text(Files.readSymbolicLink(link), link);
    }

    /** Returns all twelve permission bits of a file, or empty on a file system that has none. */
    public static OptionalInt modeOf(Path file) throws IOException {
        if (file.getFileSystem().supportedFileAttributeViews().contains("unix"))
            return OptionalInt.of((Integer) Files.getAttribute(file, "unix:mode") & 07777);
        PosixFileAttributeView posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (posix == null) return OptionalInt.empty();
        String letters = PosixFilePermissions.toString(posix.readAttributes().permissions());
        return OptionalInt.of(Integer.parseInt(letters.replaceAll("[rwx]", "1").replace('-', '0'), 2));
    }
}
