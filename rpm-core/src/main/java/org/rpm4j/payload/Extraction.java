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

/** What an extraction wrote, and what it left out. Immutable. */
public final class Extraction {
    private final List<FileInfo> written;
    private final List<Skipped> skipped;

    /** A file, or a part of its mode, that was left out on purpose. Immutable. */
    public static final class Skipped {
        private final FileInfo file;
        private final String reason;

        Skipped(FileInfo file, String reason) {
            this.file = file;
            this.reason = reason;
        }

        /** Returns the file. It is also in {@link Extraction#written()} if only a part of its mode was left out. */
        public FileInfo file() {
            return file;
        }

        /** Returns what was left out. */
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
     * Orders packages for extraction into one folder. Those come first whose symbolic links are folders to the others,
     * as {@code filesystem}'s {@code /lib} is; the rest keep their order, and so do any two that have the same file.
     * Takes time linear in the number of files.
     *
     * @throws IllegalStateException if a package was opened with a selector that leaves out its paths or modes
     */
    public static <T extends RpmMetadata> List<T> order(List<T> packages) {
        Set<String> folders = new HashSet<>();
        for (T rpm : packages) {
            for (FileInfo file : rpm.files()) {
                String path = file.path() + (file.type() == FileType.DIRECTORY ? "/" : "");
                int end = path.lastIndexOf('/');
                while (end > 0 && folders.add(path.substring(0, end))) end = path.lastIndexOf('/', end - 1);
            }
        }
        // A link may lie below another package's link, so the shallowest go first.
        Map<T, Long> depths = new HashMap<>();
        for (T rpm : packages) {
            depths.put(
                    rpm,
                    rpm.files().stream()
                            .filter(file ->
                                    file.type() == FileType.SYMLINK && !file.isGhost() && folders.contains(file.path()))
                            .mapToLong(link -> RawNames.slashes(link.path()))
                            .min()
                            .orElse(Long.MAX_VALUE));
        }
        keepOrderOfSharedFiles(packages, depths);
        return packages.stream().sorted(Comparator.comparing(depths::get)).toList();
    }

    /**
     * A package that moves to the front takes along the earlier ones that it shares a file with, so that its copy still
     * replaces theirs.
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

    /** Returns the files, folders and links that were written, in header order. */
    public List<FileInfo> written() {
        return written;
    }

    /**
     * Returns what was left out, with the reason: special files, setuid and setgid bits, the modes of directories that
     * others own, and files that the file system cannot hold.
     */
    public List<Skipped> skipped() {
        return skipped;
    }

    @Override
    public String toString() {
        return written.size() + " files written, skipped " + skipped;
    }
}
