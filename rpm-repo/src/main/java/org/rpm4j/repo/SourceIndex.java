package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rpm4j.internal.format.SourceNames;
import org.rpm4j.repo.internal.solver.Pool;

/** Maps binary packages to the source packages that they were built from, and back. */
final class SourceIndex {
    private final Map<RpmPackage, RpmPackage> sources = new HashMap<>();
    private final Map<RpmPackage, List<RpmPackage>> binaries = new HashMap<>();

    SourceIndex(PackageTable table) {
        Map<List<String>, Optional<RpmPackage>> found = new HashMap<>();
        for (RpmPackage binary : table.all()) {
            if (binary.isSource()) continue;
            found.computeIfAbsent(
                            List.of(
                                    binary.sourceRpm().orElse(""),
                                    binary.repository().orElse("")),
                            key -> find(table, key.get(0), key.get(1)))
                    .ifPresent(source -> {
                        sources.put(binary, source);
                        binaries.computeIfAbsent(source, key -> new ArrayList<>())
                                .add(binary);
                    });
        }
    }

    /**
     * Finds a source package by file name. Binary and source repositories can be out of sync, so another version of the
     * same name is accepted if the exact one is missing.
     */
    private static Optional<RpmPackage> find(PackageTable table, String fileName, String repository) {
        Pool pool = table.solver.pool;
        int[] named = IntStream.of(pool.named(SourceNames.of(fileName)))
                .filter(id -> table.get(id).isSource())
                .toArray();
        return IntStream.of(pool.bestFirst(named))
                .mapToObj(table::get)
                .min(Comparator.comparing((RpmPackage source) ->
                                !source.nevra().fileName().equals(fileName))
                        .thenComparing(source -> !source.repository().orElse("").equals(repository))
                        .thenComparing(
                                source -> !source.repository().orElse("").equals(DnfConfig.sourceIdOf(repository))));
    }

    Optional<RpmPackage> sourceOf(RpmPackage binary) {
        return Optional.ofNullable(sources.get(binary));
    }

    List<RpmPackage> binariesOf(RpmPackage source) {
        return Collections.unmodifiableList(binaries.getOrDefault(source, List.of()));
    }
}
