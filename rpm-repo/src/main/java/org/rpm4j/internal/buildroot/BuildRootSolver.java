package org.rpm4j.internal.buildroot;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.solver.Clause;
import org.rpm4j.repo.internal.solver.DependencyEdge;
import org.rpm4j.repo.internal.solver.Pool;
import org.rpm4j.repo.internal.solver.PoolSettings;
import org.rpm4j.repo.internal.solver.Solution;
import org.rpm4j.repo.internal.solver.Solver;

/**
 * Resolves build roots over local packages, prebuilt packages and upstream repositories, preferred in that order. A
 * requirement with no provider is reported instead of enforced, so that the solver never replaces a local package with
 * upstream's copy because of it. Not thread-safe.
 */
public final class BuildRootSolver {
    private static final VarHandle RESOLVER_POOL = resolverPool();

    private final List<RepositoryData> upstream;
    private final PoolSettings settings;
    private final Limits limits;

    /** The first solver enforces every requirement of upstream's packages. The second is the fallback that does not. */
    private List<Solver> solvers = List.of();

    private BitSet ownIds = new BitSet();

    /**
     * The packages to choose from, in addition to the upstream repositories.
     *
     * @param external packages that count as upstream's, but rank below those of its repositories
     */
    public record Candidates(List<PackageData> local, List<PackageData> prebuilt, List<PackageData> external) {}

    /**
     * What one build root must contain.
     *
     * @param unavailable the candidates that must not be chosen
     * @param anyVersion whether to drop the version of a requirement that only unavailable candidates satisfy
     */
    public record Request(
            List<Dependency> requires, List<Dependency> conflicts, Set<PackageData> unavailable, boolean anyVersion) {}

    /** A requirement of one package in a build root, and the package that satisfies it. */
    public record Edge(PackageData from, PackageData to, Dependency requirement) {}

    /**
     * A resolved build root.
     *
     * @param roots the packages that satisfy the request directly
     * @param missing the requirements, of the request or of the packages, that have no provider
     * @param fromUpstream the requirements, of the request or of local and prebuilt packages, that upstream satisfies
     * @param conflict why no installable set exists, or ""
     */
    public record Result(
            List<PackageData> packages,
            List<PackageData> roots,
            List<Edge> edges,
            List<Dependency> missing,
            List<Dependency> fromUpstream,
            String conflict) {}

    /**
     * Creates a solver with no candidates.
     *
     * @param arch the target architecture, or null for upstream's
     * @param preferredLocations the locations of upstream packages that rank above upstream's others
     */
    public BuildRootSolver(
            @Nullable Resolver resolver, @Nullable String arch, Set<String> preferredLocations, Limits limits) {
        this.limits = limits;
        if (resolver == null) {
            upstream = List.of();
            settings = new PoolSettings(arch, Set.of(), Set.of(), Map.of(), List.of(), Machine.UNKNOWN, Set.of());
            return;
        }
        Pool pool = (Pool) RESOLVER_POOL.get(resolver);
        upstream = pool.repositories.stream()
                .map(data -> RepositoryData.of(data.packages(), data.priority(), new CachedFileLists(data.fileLists())))
                .toList();
        List<PackageData> preferred = preferredLocations.isEmpty()
                ? List.of()
                : upstream.stream()
                        .flatMap(data -> data.packages().stream())
                        .filter(pkg -> preferredLocations.contains(pkg.location()))
                        .toList();
        settings = preferring(pool.settings, arch != null || pool.arch.equals("noarch") ? arch : pool.arch, preferred);
    }

    private static VarHandle resolverPool() {
        try {
            return MethodHandles.privateLookupIn(Resolver.class, MethodHandles.lookup())
                    .findVarHandle(Resolver.class, "pool", Pool.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Resolver has no pool", e);
        }
    }

    private static PoolSettings preferring(PoolSettings base, @Nullable String arch, List<PackageData> packages) {
        Set<PackageData> preferred = new HashSet<>(base.preferred());
        preferred.addAll(packages);
        return new PoolSettings(
                arch, base.excluded(), preferred, base.hidden(), base.given(), base.machine(), Set.of());
    }

    /**
     * Replaces the candidates, and indexes them.
     *
     * @param requirements every dependency that later requests may contain, so that the owners of its paths are indexed
     */
    public void setCandidates(Candidates candidates, Stream<Dependency> requirements) throws IOException {
        // A pool indexes only the paths that one of its packages requires.
        PackageDraft paths = new PackageDraft();
        paths.name = paths.version = "paths";
        paths.arch = "src";
        requirements.filter(need -> need.name().contains("/")).forEach(paths.list(DependencyKind.REQUIRES)::add);

        List<RepositoryData> repositories = new ArrayList<>(upstream);
        repositories.add(RepositoryData.of(candidates.local(), Integer.MIN_VALUE, FileLists.NONE));
        repositories.add(RepositoryData.of(candidates.prebuilt(), Integer.MIN_VALUE + 1, FileLists.NONE));
        repositories.add(RepositoryData.of(
                Stream.concat(candidates.external().stream(), Stream.of(new PackageData(paths)))
                        .toList(),
                Integer.MAX_VALUE,
                FileLists.NONE));
        List<PackageData> own = Stream.concat(candidates.local().stream(), candidates.prebuilt().stream())
                .toList();
        Pool pool = new Pool(repositories, preferring(settings, settings.arch(), own));
        ownIds = new BitSet();
        own.forEach(pkg -> ownIds.set(pool.idOf(pkg)));
        solvers = List.of(new Solver(pool, limits, false, ownIds::get), new Solver(pool, limits, false, id -> true));
    }

    /** Resolves one build root from the current candidates. */
    public Result solve(Request request) {
        Result strict = solve(solvers.get(0), request);
        return strict.conflict().isEmpty() ? strict : solve(solvers.get(1), request);
    }

    private Result solve(Solver solver, Request request) {
        Pool pool = solver.pool;
        List<Clause> clauses = new ArrayList<>();
        List<Clause> unmet = new ArrayList<>();
        compile(solver, request).forEach(clause -> (isUnprovided(clause) ? unmet : clauses).add(clause));
        Solution solution = solver.solve(clauses, true);
        BitSet chosen = new BitSet();
        for (int id : solution.packages) {
            chosen.set(id);
            unmet.addAll(solver.rules.unmet(id));
        }
        Stream<Dependency> direct = clauses.stream()
                .filter(clause -> IntStream.of(clause.options).anyMatch(id -> chosen.get(id) && !ownIds.get(id)))
                .map(clause -> clause.dependency);
        Stream<Dependency> indirect = solution.links.stream()
                .filter(link -> ownIds.get(link.from()) && !ownIds.get(link.to()))
                .map(DependencyEdge::dependency);
        return new Result(
                new ComputedList<>(solution.packages.length, i -> pool.get(solution.packages[i])),
                ComputedList.map(solution.roots, pool::get),
                ComputedList.map(
                        solution.links,
                        link -> new Edge(pool.get(link.from()), pool.get(link.to()), link.dependency())),
                unmet.stream()
                        .filter(clause -> IntStream.of(clause.conditions).allMatch(chosen::get))
                        .map(clause -> clause.dependency)
                        .distinct()
                        .toList(),
                Stream.concat(direct, indirect).distinct().toList(),
                solution.problems.isEmpty() ? "" : solution.problems.get(0).reason());
    }

    private static List<Clause> compile(Solver solver, Request request) {
        Pool pool = solver.pool;
        List<Clause> clauses = new ArrayList<>();
        BitSet unavailable = new BitSet();
        request.unavailable().forEach(pkg -> unavailable.set(pool.idOf(pkg)));
        unavailable.stream()
                .forEach(id -> clauses.add(Clause.forbidding(
                        Clause.Kind.OBSOLETES, Dependency.named(pool.get(id).name()), id)));
        request.conflicts().forEach(conflict -> clauses.addAll(solver.rules.conflicting(conflict)));
        for (Dependency requirement : request.requires()) {
            List<Clause> requiring = solver.rules.requiring(requirement);
            clauses.addAll(
                    request.anyVersion() && hasOnlyProvidersIn(requiring, unavailable)
                            ? solver.rules.requiring(Dependency.named(requirement.name()))
                            : requiring);
        }
        return clauses;
    }

    private static boolean isUnprovided(Clause clause) {
        return clause.options.length == 0
                && (clause.kind == Clause.Kind.REQUIRES || clause.kind == Clause.Kind.UNUSABLE);
    }

    /**
     * Checks a set of packages, without any search, against a request and against their own dependencies. Returns the
     * first dependency that is violated, apart from requirements with no provider.
     */
    public Optional<Dependency> findViolation(Request request, List<PackageData> packages) {
        Solver solver = solvers.get(1);
        BitSet chosen = new BitSet();
        packages.forEach(pkg -> chosen.set(solver.pool.idOf(pkg)));
        List<Clause> clauses = compile(solver, request);
        clauses.removeIf(BuildRootSolver::isUnprovided);
        for (int id = chosen.nextSetBit(0); id >= 0; id = chosen.nextSetBit(id + 1))
            Collections.addAll(clauses, solver.rules.of(id));
        return clauses.stream()
                .filter(clause -> isViolated(clause, chosen))
                .map(clause -> clause.dependency)
                .findFirst();
    }

    private static boolean isViolated(Clause clause, BitSet chosen) {
        for (int id : clause.options) {
            if (chosen.get(id)) return false;
        }
        return IntStream.of(clause.conditions).allMatch(chosen::get);
    }

    /** Returns whether a package provides a requirement or, for a rich one, a part of it. */
    public boolean provides(PackageData pkg, Dependency requirement) {
        Solver solver = solvers.get(1);
        int id = solver.pool.idOf(pkg);
        return solver.rules.requiring(requirement).stream()
                .anyMatch(clause ->
                        Arrays.stream(clause.options, 0, clause.providerCount).anyMatch(option -> option == id));
    }

    private static boolean hasOnlyProvidersIn(List<Clause> clauses, BitSet ids) {
        return clauses.size() == 1
                && clauses.get(0).options.length > 0
                && IntStream.of(clauses.get(0).options).allMatch(ids::get);
    }
}
