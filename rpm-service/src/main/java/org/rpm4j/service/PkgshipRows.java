package org.rpm4j.service;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rpm4j.internal.format.SourceNames;
import org.rpm4j.repo.Link;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.RpmPackage;

/**
 * Converts a resolution to pkgship's format, which maps each package name to its source, version, database and parents.
 */
final class PkgshipRows {
    private static final List<Object> ROOT = List.of("root", Optional.empty());

    private final Map<String, List<Object>> rows = new LinkedHashMap<>();
    private final Map<String, Set<List<Object>>> parents = new HashMap<>();

    private PkgshipRows() {}

    /**
     * Returns the rows. In a forward query, a source package gets a row only if it is a root and {@code withSources} is
     * set. In a reverse query, only roots and packages that another one requires get a row.
     */
    static Map<String, List<Object>> of(Resolution result, boolean withSources) {
        PkgshipRows table = new PkgshipRows();
        for (RpmPackage root : result.roots()) {
            if (withSources || !root.isSource()) table.add(root, ROOT);
        }
        for (Link link : result.links()) {
            if (link.kind() != Link.Kind.SOURCE)
                table.add(link.to(), List.of(link.from().name(), link.from().isSource() ? "build" : "install"));
        }
        for (Link link : result.links()) {
            if (link.kind() == Link.Kind.SOURCE
                    && !result.isReverse()
                    && !table.rows.containsKey(link.from().name()))
                table.add(link.from(), List.of(link.to().name(), "Subpack"));
        }
        return table.rows;
    }

    /** Returns the placeholder row for an unknown binary package, which pkgship reports as a success. */
    static Object notFound(String name) {
        return Map.of(name, List.of(Optional.empty(), Optional.empty(), "NOT FOUND", List.of(ROOT)));
    }

    private void add(RpmPackage pkg, List<Object> parent) {
        String key = pkg.isSource() ? pkg.name() + "_src" : pkg.name();
        Set<List<Object>> known = parents.computeIfAbsent(key, first -> new LinkedHashSet<>());
        known.add(parent);
        rows.computeIfAbsent(key, first -> List.of(sourceName(pkg), pkg.evr().version(), pkg.repository(), known));
    }

    private static Optional<String> sourceName(RpmPackage pkg) {
        return pkg.isSource()
                ? Optional.of("source")
                : pkg.sourceRpm().map(SourceNames::of).filter(name -> !name.isEmpty());
    }
}
