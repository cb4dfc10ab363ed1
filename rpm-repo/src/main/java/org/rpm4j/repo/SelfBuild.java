package org.rpm4j.repo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rpm4j.repo.internal.solver.Pool;

/** Computes the packages needed to build some packages from source and install them. */
final class SelfBuild {
    private final PackageTable table;
    private final Pool pool;
    private final SourceIndex sourceIndex;
    private final ResolutionUnion union;
    private final boolean subpackages;
    private final boolean full;
    private final Deque<RpmPackage> toInstall = new ArrayDeque<>();
    private final Deque<RpmPackage> toBuild = new ArrayDeque<>();
    private final Set<RpmPackage> listed = new HashSet<>();

    SelfBuild(PackageTable table, SourceIndex sourceIndex, List<SelfBuildOption> options) {
        this.table = table;
        this.pool = table.solver.pool;
        this.sourceIndex = sourceIndex;
        this.union = new ResolutionUnion(table);
        this.subpackages = options.contains(SelfBuildOption.WITH_SUBPACKAGES);
        this.full = options.contains(SelfBuildOption.FULL);
    }

    Resolution of(Collection<RpmPackage> start) {
        List<RpmPackage> roots = new ArrayList<>();
        for (RpmPackage named : start) {
            roots.add(named);
            if (named.isSource()) roots.addAll(binariesOf(named));
        }
        roots.forEach(root -> (root.isSource() ? toBuild : toInstall).add(root));
        // Process install dependencies first, so that none is mistaken for a build-only dependency.
        while (!toInstall.isEmpty() || !toBuild.isEmpty()) {
            boolean installing = !toInstall.isEmpty();
            for (RpmPackage found : union.add(installing ? toInstall.remove() : toBuild.remove())) {
                if (installing || full || subpackages)
                    sourceIndex.sourceOf(found).ifPresent(source -> list(found, source, installing || full));
            }
        }
        return union.toResolution(roots, false);
    }

    private void list(RpmPackage binary, RpmPackage source, boolean build) {
        union.link(Link.toSource(binary, source));
        if (!listed.add(source)) return;
        if (build) toBuild.add(source);
        if (subpackages) toInstall.addAll(binariesOf(source));
    }

    private List<RpmPackage> binariesOf(RpmPackage source) {
        Map<String, RpmPackage> best = new LinkedHashMap<>();
        int[] usable = sourceIndex.binariesOf(source).stream()
                .mapToInt(table::idOf)
                .filter(pool::isUsable)
                .toArray();
        for (int id : pool.bestFirst(usable)) best.putIfAbsent(table.get(id).name(), table.get(id));
        return List.copyOf(best.values());
    }
}
