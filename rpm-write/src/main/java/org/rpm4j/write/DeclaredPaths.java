package org.rpm4j.write;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rpm4j.write.internal.layout.PackedFile;

/** Decides between the declarations of one path: the most specific wins, and equal directories merge. */
final class DeclaredPaths {
    /** The rank of a declaration of a single path. */
    static final int SINGLE = Integer.MAX_VALUE;

    private final Map<String, Ranked> best = new TreeMap<>();

    private record Ranked(int rank, List<PackedFile> files) {}

    /** Returns the rank of a tree, which is higher for an inner one. The ranks next to it are free for its includes. */
    static int rankOfTree(String target) {
        return 3 * target.length();
    }

    void add(PackedFile file, int rank) {
        Ranked known = best.get(file.path());
        if (known == null || known.rank() < rank)
            best.put(file.path(), new Ranked(rank, new ArrayList<>(List.of(file))));
        else if (known.rank() == rank) known.files().add(file);
    }

    Map<String, PackedFile> winners() {
        Map<String, PackedFile> winners = new TreeMap<>();
        best.forEach((path, ranked) -> {
            List<PackedFile> files = ranked.files();
            if (files.size() > 1 && !files.stream().allMatch(PackedFile::isDirectory)) throw duplicate(path);
            if (files.stream()
                            .map(file -> List.of(file.mode(), file.owner(), file.group(), file.flags()))
                            .distinct()
                            .count()
                    > 1)
                throw new IllegalArgumentException(
                        "the directory " + path
                                + " is in the package twice, with different modes, owners or flags; declare it once on its own");
            winners.put(path, Collections.max(files, Comparator.comparingLong(PackedFile::modified)));
        });
        return winners;
    }

    static IllegalArgumentException duplicate(String path) {
        return new IllegalArgumentException(
                "the path " + path + " is in the package twice; exclude it from one of the entries that hold it");
    }
}
