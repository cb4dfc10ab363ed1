package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.PackageData;

/** Finds the packages that may take the place of an installed one, which libsolv calls its update candidates. */
final class Replacements {
    private final Solver solver;
    private final Pool pool;

    Replacements(Solver solver) {
        this.solver = solver;
        this.pool = solver.pool;
    }

    /** Returns the other versions of a package, and the packages that obsolete it, for the same word size. */
    int[] of(int installed, boolean downgrades, boolean vendorChanges) {
        PackageData old = pool.get(installed);
        Ids found = new Ids();
        for (int id : pool.named(old.name())) {
            if (fits(id, old, vendorChanges)
                    && (downgrades || !old.evr().isNewerThan(pool.get(id).evr()))) found.add(id);
        }
        int[] obsoleters = solver.obsoleting(old.name());
        if (obsoleters.length == 0) return found.toArray();
        obsoleters = IntStream.of(obsoleters)
                .filter(id -> fits(id, old, vendorChanges) && obsoletes(id, installed))
                .toArray();
        // An obsoleter that also provides the name is the successor, and any other is a part that was split off.
        int[] providers = pool.providers.of(Dependency.named(old.name()));
        int[] successors = IntStream.of(obsoleters)
                .filter(id -> Ids.contains(providers, id))
                .toArray();
        IntStream.of(successors.length > 0 ? successors : obsoleters).forEach(found::add);
        return found.toSet();
    }

    private boolean fits(int id, PackageData old, boolean vendorChanges) {
        return !pool.isInstalled(id)
                && pool.isUsable(id)
                && pool.get(id).isBinary()
                && !Architectures.areMultilib(old, pool.get(id))
                && (vendorChanges || old.vendor().equalsIgnoreCase(pool.get(id).vendor()));
    }

    boolean obsoletes(int id, int other) {
        return !pool.get(id).name().equals(pool.get(other).name()) && Ids.contains(pool.obsoletedBy(id), other);
    }

    /** Returns the installed packages that a new one is another version of, or obsoletes. */
    IntStream replacedBy(int id) {
        IntStream sameName = IntStream.of(pool.named(pool.get(id).name()))
                .filter(other ->
                        !Architectures.areMultilib(pool.get(id), pool.get(other)) && !solver.rules.isInstallOnly(id));
        return IntStream.concat(sameName, IntStream.of(pool.obsoletedBy(id)))
                .filter(pool::isInstalled)
                .distinct();
    }

    /** Returns yum's rule that packages which obsolete an installed one in the same words all come in together. */
    List<Clause> splitRules(int installed) {
        int[] obsoleters = solver.obsoleting(pool.get(installed).name());
        if (obsoleters.length < 2) return List.of();
        Map<Dependency, Map<String, Ids>> groups = new LinkedHashMap<>();
        for (int id : obsoleters) {
            // A newer version of the package itself counts, since that is how a package is split.
            if (!fits(id, pool.get(installed), true)) continue;
            for (Dependency obsolete : pool.get(id).dependencies(DependencyKind.OBSOLETES)) {
                if (Ids.contains(pool.obsoletedBy(id, obsolete), installed))
                    groups.computeIfAbsent(obsolete, key -> new TreeMap<>())
                            .computeIfAbsent(pool.get(id).name(), key -> new Ids())
                            .add(id);
            }
        }
        List<Clause> clauses = new ArrayList<>();
        for (Map<String, Ids> group : groups.values()) {
            for (Ids own : group.values()) {
                for (Ids partner : group.values()) {
                    if (!own.equals(partner)) addSplitRules(own.toArray(), pool.bestFirst(partner.toArray()), clauses);
                }
            }
        }
        return clauses;
    }

    private void addSplitRules(int[] versions, int[] partner, List<Clause> clauses) {
        for (int id : versions) {
            if (IntStream.of(partner).noneMatch(other -> obsoletes(id, other) || obsoletes(other, id)))
                clauses.add(Clause.implying(
                        Clause.Kind.KEEP, Dependency.named(pool.get(partner[0]).name()), id, partner));
        }
    }

    /** Returns the rules that keep an installed 32-bit package at the version of its installed 64-bit counterpart. */
    List<Clause> multilibRules(int installed) {
        if (!pool.is32BitOn64Bit(installed)) return List.of();
        int[] named = IntStream.of(pool.named(pool.get(installed).name()))
                .filter(id -> pool.isUsable(id) && pool.get(id).isBinary())
                .toArray();
        if (IntStream.of(counterparts(installed, named)).noneMatch(pool::isInstalled)) return List.of();
        return IntStream.of(named)
                .filter(pool::is32BitOn64Bit)
                .mapToObj(id -> Clause.implying(
                        Clause.Kind.MULTILIB,
                        Dependency.of(
                                pool.get(id).name(),
                                Operator.EQUAL,
                                pool.get(id).evr()),
                        id,
                        counterparts(id, named)))
                .toList();
    }

    private int[] counterparts(int id, int[] named) {
        return IntStream.of(named)
                .filter(other -> !pool.is32BitOn64Bit(other)
                        && pool.get(other).evr().equals(pool.get(id).evr()))
                .toArray();
    }
}
