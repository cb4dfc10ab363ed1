package org.rpm4j.repo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.files.DirectoryLinks;
import org.rpm4j.repo.internal.files.PackageFile;
import org.rpm4j.version.Nevra;

/**
 * Two packages that rpm would refuse to install together, because they have different files at one path. Immutable.
 *
 * <pre>{@code
 * try (RpmFile one = RpmFile.open(Path.of("one.rpm")); RpmFile two = RpmFile.open(Path.of("two.rpm"))) {
 *     FileConflict.among(List.of(one, two)).forEach(System.out::println);
 * }
 * }</pre>
 *
 * @since 1.2
 */
public final class FileConflict {
    private final String path;
    private final Nevra first;
    private final Nevra second;
    private final String message;

    private FileConflict(String path, PackageFile first, PackageFile second) {
        this.path = path;
        this.first = first.rpm().nevra();
        this.second = second.rpm().nevra();
        this.message = first.describeConflictWith(second);
    }

    /**
     * Returns the conflicts if all these packages were installed, sorted by path. Two versions of one package count as
     * two packages. As in rpm, ghosts, identical files, and ELF files of different word sizes do not conflict, and the
     * packages' links to directories are followed. It takes memory in proportion to the number of files, and is
     * thread-safe.
     *
     * @param packages package files or installed packages, read with all tags; repository metadata lacks the digests
     * @throws IOException if the packages' links form a loop
     */
    public static List<FileConflict> among(Collection<? extends RpmMetadata> packages) throws IOException {
        List<PackageFile> files = packages.stream()
                .filter(rpm -> !rpm.isSource())
                .flatMap(rpm -> PackageFile.of(rpm).stream())
                .toList();
        DirectoryLinks links = new DirectoryLinks(DirectoryLinks.declaredBy(files), path -> Optional.empty());
        Map<String, List<PackageFile>> owners = new HashMap<>();
        List<FileConflict> conflicts = new ArrayList<>();
        for (PackageFile file : files) {
            String path = links.realPath(file.file().path());
            List<PackageFile> earlier = owners.computeIfAbsent(path, key -> new ArrayList<>(1));
            for (PackageFile other : earlier) {
                if (other.conflictsWith(file)) conflicts.add(new FileConflict(path, other, file));
            }
            earlier.add(file);
        }
        return conflicts.stream()
                .sorted(Comparator.comparing(FileConflict::path))
                .toList();
    }

    /** Returns the path, with links to directories followed. */
    public String path() {
        return path;
    }

    /** Returns the package that came earlier in the collection. */
    public Nevra first() {
        return first;
    }

    /** Returns the package that came later. */
    public Nevra second() {
        return second;
    }

    @Override
    public String toString() {
        return message;
    }
}
