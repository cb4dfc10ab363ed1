package org.rpm4j.repo.internal.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * The clauses of each package, which libsolv calls package rules. They are compiled on first use and then shared by all
 * requests and threads.
 */
public final class Rules {

    private final Pool pool;
    private final IntPredicate lenient;
    private final Map<Integer, List<Clause>> unmet = new ConcurrentHashMap<>();
    private final Map<Dependency, List<Clause>> requirements = new ConcurrentHashMap<>();
    private final Map<Dependency, List<Clause>> weakClauses = new ConcurrentHashMap<>();
    private final AtomicReferenceArray<Clause @Nullable []> hard;
    private final AtomicReferenceArray<int @Nullable []> hinted;
    private final UninstallablePackages uninstallable;
    private final Lazy<int[]> supplementing;
    private final Lazy<BitSet> installOnly;

    /**
     * Creates the rules of a pool. For packages that {@code lenient} selects, requirements without a provider are not
     * enforced, and {@link #unmet} reports them instead.
     */
    Rules(Pool pool, IntPredicate lenient) {
        this.lenient = lenient;
        this.pool = pool;
        installOnly = new Lazy<>(() -> pool.options().installOnly().stream()
                .flatMapToInt(name -> IntStream.of(pool.providers.of(Dependency.named(name))))
                .collect(BitSet::new, BitSet::set, BitSet::or));
        uninstallable = new UninstallablePackages(pool, this::of);
        hard = new AtomicReferenceArray<>(pool.size());
        hinted = new AtomicReferenceArray<>(pool.size());
        supplementing = new Lazy<>(() -> pool.bestFirst(IntStream.range(0, pool.size())
                .filter(id -> !pool.isInstalled(id)
                        && pool.isUsable(id)
                        && !pool.get(id).isSource()
                        && !pool.get(id)
                                .dependencies(DependencyKind.SUPPLEMENTS)
                                .isEmpty())
                .toArray()));
    }

    /** Returns the clauses that must be satisfied to install a binary package or to build a source package. */
    public Clause[] of(int id) {
        Clause[] clauses = hard.get(id);
        if (clauses == null) {
            clauses = compile(id);
            hard.set(id, clauses);
        }
        return clauses;
    }

    private Clause[] compile(int id) {
        PackageData pkg = pool.get(id);
        Set<Clause> clauses = new LinkedHashSet<>();
        if (!pkg.isSource()) {
            for (int other : pool.named(pkg.name())) {
                PackageData sibling = pool.get(other);
                if (other != id
                        && pool.isUsable(other)
                        && !sibling.isSource()
                        && !Architectures.areMultilib(pkg, sibling)
                        && (pkg.evr().equals(sibling.evr()) || !isInstallOnly(id) || !isInstallOnly(other)))
                    clauses.add(Clause.forbidding(Clause.Kind.SAME_NAME, Dependency.named(pkg.name()), other));
            }
            for (Dependency obsolete : pkg.dependencies(DependencyKind.OBSOLETES)) {
                for (int other : pool.obsoletedBy(id, obsolete))
                    clauses.add(Clause.forbidding(Clause.Kind.OBSOLETES, obsolete, other));
            }
        }
        for (Dependency conflict : pkg.dependencies(DependencyKind.CONFLICTS)) {
            for (Clause clause : ClauseCompiler.compile(pool, Clause.Kind.CONFLICTS, conflict)) {
                // A package may conflict with what it provides itself; that only keeps other providers out.
                if (clause.options.length > 0 || clause.conditions.length != 1 || clause.conditions[0] != id)
                    clauses.add(clause);
            }
        }
        for (Dependency requirement : pkg.dependencies(DependencyKind.REQUIRES)) {
            if (!requirement.isRpmlib()
                    && !requirement.isMissingOk()
                    && !(pool.isInstalled(id) && isOnlyForInstalling(requirement)))
                clauses.addAll(requiring(requirement));
        }
        clauses.removeIf(clause -> Ids.contains(clause.options, id));
        // What is broken on the system already must not block other work.
        if (pool.isInstalled(id)) clauses.removeIf(this::isViolatedBySystem);
        if (lenient.test(id)) {
            unmet.put(id, clauses.stream().filter(Rules::isUnmet).toList());
            clauses.removeIf(Rules::isUnmet);
        }
        return clauses.toArray(Clause[]::new);
    }

    /**
     * Returns whether only the scriptlets that run on installation need a requirement, so that it lapses afterwards.
     */
    private static boolean isOnlyForInstalling(Dependency requirement) {
        int installing =
                DependencyFlags.PRE | DependencyFlags.POST | DependencyFlags.PRETRANS | DependencyFlags.POSTTRANS;
        return (requirement.flags() & installing) != 0
                && (requirement.flags()
                                & (DependencyFlags.PREUN
                                        | DependencyFlags.POSTUN
                                        | DependencyFlags.PREUNTRANS
                                        | DependencyFlags.POSTUNTRANS))
                        == 0;
    }

    private boolean isViolatedBySystem(Clause clause) {
        for (int option : clause.options) {
            if (pool.isInstalled(option)) return false;
        }
        for (int condition : clause.conditions) {
            if (!pool.isInstalled(condition)) return false;
        }
        return true;
    }

    private static boolean isUnmet(Clause clause) {
        return clause.options.length == 0
                && (clause.kind == Clause.Kind.REQUIRES || clause.kind == Clause.Kind.UNUSABLE);
    }

    /** Returns the unsatisfiable requirements that were dropped because the package is lenient. */
    public List<Clause> unmet(int id) {
        if (hard.get(id) == null) hard.set(id, compile(id));
        return unmet.getOrDefault(id, List.of());
    }

    /** Returns the clauses of a requirement. They are cached and shared by all packages that have it. */
    public List<Clause> requiring(Dependency requirement) {
        return requirements.computeIfAbsent(
                requirement, key -> ClauseCompiler.compile(pool, Clause.Kind.REQUIRES, key));
    }

    /** Returns the clauses of a conflict that a request declares. */
    public List<Clause> conflicting(Dependency conflict) {
        return ClauseCompiler.compile(pool, Clause.Kind.CONFLICTS, conflict);
    }

    boolean isInstallOnly(int id) {
        return installOnly.get().get(id);
    }

    List<Clause> weak(Dependency weakDependency) {
        return weakClauses.computeIfAbsent(weakDependency, key -> ClauseCompiler.compile(pool, Clause.Kind.WEAK, key));
    }

    /** Returns the packages that a package recommends or suggests, in ascending order of id. */
    int[] hintedBy(int id) {
        int[] found = hinted.get(id);
        if (found == null) {
            PackageData pkg = pool.get(id);
            found = Stream.concat(
                            pkg.dependencies(DependencyKind.RECOMMENDS).stream(),
                            pkg.dependencies(DependencyKind.SUGGESTS).stream())
                    .flatMap(weakDependency -> weak(weakDependency).stream())
                    .filter(clause -> clause.conditions.length == 0)
                    .flatMapToInt(clause -> Arrays.stream(clause.options, 0, clause.providerCount))
                    .sorted()
                    .toArray();
            hinted.set(id, found);
        }
        return found;
    }

    /** Returns the usable binary packages that have a Supplements dependency, best first. */
    int[] supplementing() {
        return supplementing.get();
    }

    /**
     * Returns whether a package can never be installed, because one of its requirements has no provider, or only
     * providers that are themselves uninstallable in this way.
     */
    public boolean isUninstallable(int id) {
        return uninstallable.contains(id);
    }
}
