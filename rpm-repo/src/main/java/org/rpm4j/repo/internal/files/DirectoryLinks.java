package org.rpm4j.repo.internal.files;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.rpm4j.internal.io.RootedPaths;

/**
 * Finds where a path really lies once symbolic links such as /lib are installed. Nothing leads out of the root. Not
 * thread-safe.
 */
public final class DirectoryLinks {
    /** A link may lie below another, so they are placed repeatedly. rpm's packages need two rounds. */
    private static final int MAX_ROUNDS = 40;

    private final RootedPaths.Links existing;
    private final Map<String, String> directories = new HashMap<>();
    private Map<String, String> placed = Map.of();

    /**
     * Takes the targets of the links to be installed, by their declared paths, and the links that are there already.
     */
    public DirectoryLinks(Map<String, String> declared, RootedPaths.Links existing) throws IOException {
        this.existing = existing;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Map<String, String> next = new HashMap<>();
            for (Map.Entry<String, String> link : declared.entrySet())
                next.put(realPath(link.getKey()), link.getValue());
            if (next.equals(placed)) return;
            placed = next;
            directories.clear();
        }
        throw new FileSystemException(null, null, "the packages' symbolic links form a loop");
    }

    /** Returns the targets of the links among some files, by path. */
    public static Map<String, String> declaredBy(Collection<PackageFile> files) {
        Map<String, String> links = new TreeMap<>();
        for (PackageFile each : files) {
            if (!each.file().isGhost())
                each.file()
                        .linkTarget()
                        .ifPresent(target -> links.putIfAbsent(each.file().path(), target));
        }
        return links;
    }

    /** Follows the links in every name of a path but the last. */
    public String realPath(String path) throws IOException {
        int slash = path.lastIndexOf('/');
        if (slash < 0 || path.endsWith("/") || path.endsWith("."))
            return RootedPaths.follow(path, false, this::targetOf);
        String directory = directories.get(path.substring(0, slash));
        if (directory == null) {
            directory = follow(path.substring(0, slash));
            directories.put(path.substring(0, slash), directory);
        }
        return (directory.equals("/") ? "" : directory) + path.substring(slash);
    }

    /** Follows every link of a path. */
    public String follow(String path) throws IOException {
        return RootedPaths.follow(path, true, this::targetOf);
    }

    private Optional<String> targetOf(String path) throws IOException {
        String target = placed.get(path);
        return target != null ? Optional.of(target) : existing.targetOf(path);
    }
}
