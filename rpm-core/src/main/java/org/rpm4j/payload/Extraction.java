package org.rpm4j.payload;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Set;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/** The result of extracting one package: the files that were written and those that were skipped. Immutable. */
public final class Extraction {
    private final List<FileInfo> written;
    private final List<Skipped> skipped;

    /**
     * A file that was deliberately skipped, or not extracted exactly as packaged, such as one whose setuid bit was
     * cleared. Immutable.
     */
    public static final class Skipped {
        private final FileInfo file;
        private final String reason;

        Skipped(FileInfo file, String reason) {
            this.file = file;
            this.reason = reason;
        }

        /**
         * Returns the affected file. It is also in {@link Extraction#written()} if it was extracted with a change, such
         * as a cleared setuid bit.
         */
        public FileInfo file() {
            return file;
        }

        /** Returns a human-readable description of what was skipped or changed. */
        public String reason() {
            return reason;
        }

        @Override
        public String toString() {
            return file + ": " + reason;
        }
    }

    Extraction(List<FileInfo> written, List<Skipped> skipped) {
        this.written = List.copyOf(written);
        this.skipped = List.copyOf(skipped);
    }

    /**
     * Sorts packages for extraction into one directory. A package comes first if other packages use one of its symbolic
     * links as a directory, such as {@code /lib} in the {@code filesystem} package. The remaining packages keep their
     * relative order, and so do any two that contain the same file. Takes time linear in the number of files.
     *
     * @param packages the packages to sort; the list is not modified
     * @return an unmodifiable list in extraction order
     * @throws IllegalStateException if a package was opened with a selector that omits its file paths or modes
     * @since 1.1
     */
    public static <T extends RpmMetadata> List<T> order(List<T> packages) {
        Set<String> directories = new HashSet<>();
        for (T rpm : packages) {
            for (FileInfo file : rpm.files()) {
                String path = file.path() + (file.type() == FileType.DIRECTORY ? "/" : "");
                int end = path.lastIndexOf('/');
                while (end > 0 && directories.add(path.substring(0, end))) end = path.lastIndexOf('/', end - 1);
            }
        }
        // A link may lie below another package's link, so the shallowest go first.
        Map<T, Long> depths = new HashMap<>();
        for (T rpm : packages) {
            depths.put(
                    rpm,
                    rpm.files().stream()
                            .filter(file -> file.type() == FileType.SYMLINK
                                    && !file.isGhost()
                                    && directories.contains(file.path()))
                            .mapToLong(link -> RawNames.slashes(link.path()))
                            .min()
                            .orElse(Long.MAX_VALUE));
        }
        keepOrderOfSharedFiles(packages, depths);
        return packages.stream().sorted(Comparator.comparing(depths::get)).toList();
    }

    /**
     * When a package moves to the front, moves the earlier packages that share a file with it too, so that its copy
     * still overwrites theirs.
     */
    private static <T extends RpmMetadata> void keepOrderOfSharedFiles(List<T> packages, Map<T, Long> depths) {
        Map<String, Long> movedPaths = new HashMap<>();
        for (ListIterator<T> backwards = packages.listIterator(packages.size()); backwards.hasPrevious(); ) {
            T rpm = backwards.previous();
            List<String> paths = rpm.files().stream()
                    .filter(file -> file.type() != FileType.DIRECTORY && !file.isGhost())
                    .map(FileInfo::path)
                    .toList();
            long depth = paths.stream()
                    .map(path -> movedPaths.getOrDefault(path, Long.MAX_VALUE))
                    .reduce(depths.getOrDefault(rpm, Long.MAX_VALUE), Math::min);
            depths.put(rpm, depth);
            if (depth != Long.MAX_VALUE) paths.forEach(path -> movedPaths.put(path, depth));
        }
    }

    /** Returns the files, directories and links that were written, in header order. */
    public List<FileInfo> written() {
        return written;
    }

    /**
     * Returns what was skipped or changed, with the reason: special files, setuid and setgid bits, the modes of
     * directories owned by other users, and files that the file system does not support.
     */
    public List<Skipped> skipped() {
        return skipped;
    }

    @Override
    public String toString() {
        return written.size() + " files written, skipped " + skipped;
    }
}
