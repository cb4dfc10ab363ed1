package org.rpm4j.scheduler;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;
import org.rpm4j.repo.internal.solver.Bridge;
import org.rpm4j.repo.internal.solver.Clause;
import org.rpm4j.repo.internal.solver.DependencyEdge;
import org.rpm4j.repo.internal.solver.Pool;
import org.rpm4j.repo.internal.solver.PoolSettings;
import org.rpm4j.repo.internal.solver.Solution;
import org.rpm4j.repo.internal.solver.Solver;

/**
 * Resolves build roots over the local packages, the prebuilt ones and upstream, preferred in that order. What nothing
 * provides is let go and reported, so that a local package with a gap never gives way to upstream's copy.
 */
final class Supply {
    private final Settings settings;
    private final Collection<Job> jobs;
    private final Offers source;
    private final Locations locations;
    private final Map<Job, List<Offer>> local = new LinkedHashMap<>();
    private final List<Offer> prebuilt;
    private final List<RepositoryData> upstream;
    private final PoolSettings base;
    private final Map<Job, BuildRoot> answers = new HashMap<>();
    private final Set<PackageData> deltas = new HashSet<>();
    private Offer[] offers = new Offer[0];

    /** The first holds upstream to all its requirements, and the second does not. None if the packages have changed. */
    private List<Solver> solvers = List.of();

    Supply(BuildGraph graph, Collection<Job> jobs, Offers source, Settings settings) {
        this.settings = settings;
        this.jobs = jobs;
        this.source = source;
        this.locations = new Locations(graph.base);
        jobs.stream().filter(job -> job.kind == JobKind.BUILD).forEach(job -> local.put(job, source.of(job)));
        prebuilt = source.prebuilt(
                graph, local.values().stream().flatMap(List::stream).toList(), settings.prebuilt, locations);
        Optional<Pool> pool = Optional.ofNullable(settings.upstream).map(Bridge::poolOf);
        upstream = pool.map(known -> known.repositories).orElse(List.of()).stream()
                .map(data -> repository(data.packages(), data.priority(), new KnownPaths(data.fileLists())))
                .toList();
        String arch = settings.arch != null
                ? settings.arch
                : pool.map(known -> known.arch)
                        .filter(name -> !name.equals("noarch"))
                        .orElse(null);
        base = pool.map(known -> known.settings)
                .map(old -> new PoolSettings(
                        arch, old.excluded(), old.preferred(), old.hidden(), old.given(), old.machine()))
                .orElse(new PoolSettings(arch, Set.of(), Set.of(), Map.of(), List.of(), Machine.UNKNOWN));
        Set<String> spared = graph.nodes(NodeType.BUILD).stream()
                .filter(build -> build.state == NodeState.DELTA)
                .flatMap(build -> build.rpms.stream())
                .collect(Collectors.toSet());
        if (!spared.isEmpty())
            upstream.forEach(data -> data.packages().stream()
                    .filter(member -> spared.contains(member.location()))
                    .forEach(deltas::add));
    }

    private static RepositoryData repository(List<PackageData> packages, int priority, FileLists lists) {
        return new RepositoryData(
                "",
                "",
                priority,
                new ListIndex(packages),
                lists,
                List.of(),
                false,
                true,
                List.of(),
                RepositoryRules.NONE);
    }

    List<Offer> offersOf(Job build) {
        return local.getOrDefault(build, List.of());
    }

    /** Reads a build's packages again. */
    void refresh(Job build) {
        local.put(build, source.of(build));
        invalidate();
    }

    void withdraw(Job build) {
        local.remove(build);
        invalidate();
    }

    void invalidate() {
        solvers = List.of();
        answers.clear();
    }

    private void index() throws IOException {
        List<Offer> own = local.values().stream().flatMap(List::stream).toList();
        // The pool finds the owners of just the paths that some package requires.
        PackageDraft paths = new PackageDraft();
        paths.name = paths.version = "paths";
        paths.arch = "src";
        jobs.forEach(job -> job.requirements().stream()
                .filter(need -> need.name().contains("/"))
                .forEach(paths.list(DependencyKind.REQUIRES)::add));
        List<RepositoryData> repositories = new ArrayList<>(upstream);
        repositories.add(repository(own.stream().map(Offer::data).toList(), Integer.MIN_VALUE, FileLists.NONE));
        repositories.add(repository(
                prebuilt.stream()
                        .filter(offer -> offer.kind() == Offer.Kind.PREBUILT)
                        .map(Offer::data)
                        .toList(),
                Integer.MIN_VALUE + 1,
                FileLists.NONE));
        repositories.add(repository(
                Stream.concat(
                                prebuilt.stream()
                                        .filter(offer -> offer.kind() != Offer.Kind.PREBUILT)
                                        .map(Offer::data),
                                Stream.of(new PackageData(paths)))
                        .toList(),
                Integer.MAX_VALUE,
                FileLists.NONE));
        Set<PackageData> preferred = new HashSet<>(base.preferred());
        preferred.addAll(deltas);
        Stream.concat(own.stream(), prebuilt.stream())
                .filter(offer -> offer.kind() != Offer.Kind.UPSTREAM)
                .map(Offer::data)
                .forEach(preferred::add);
        Pool pool = new Pool(
                repositories,
                new PoolSettings(base.arch(), base.excluded(), preferred, base.hidden(), base.given(), base.machine()));
        Offer[] known = new Offer[pool.size()];
        Stream.concat(own.stream(), prebuilt.stream()).forEach(offer -> known[pool.idOf(offer.data())] = offer);
        for (int id = 0; id < known.length; id++) {
            PackageData data = pool.get(id);
            if (known[id] == null)
                known[id] = new Offer(
                        data,
                        locations.absolute(
                                data.location().isEmpty() ? data.nevra().fileName() : data.location()),
                        Offer.Kind.UPSTREAM,
                        null);
        }
        offers = known;
        solvers = List.of(
                new Solver(pool, settings.limits, false, id -> known[id].kind() != Offer.Kind.UPSTREAM),
                new Solver(pool, settings.limits, false, id -> true));
    }

    /** Returns the job's root. Of the builds that it skips, only packages that exist count. */
    BuildRoot rootOf(Job job) throws IOException {
        if (solvers.isEmpty()) index();
        BuildRoot root = job.skipped.isEmpty() ? answers.get(job) : null;
        if (root != null) return root;
        for (Solver solver : solvers) {
            if (root == null || !root.conflict().isEmpty()) root = solve(solver, job);
        }
        if (job.skipped.isEmpty()) answers.put(job, root);
        return requireNonNull(root);
    }

    private BuildRoot solve(Solver solver, Job job) {
        List<Clause> request = new ArrayList<>();
        BitSet unmade = new BitSet();
        for (Job skipped : job.skipped) {
            if (!skipped.hasSucceeded())
                offersOf(skipped).stream()
                        .filter(offer -> offer.location().isEmpty())
                        .forEach(offer -> unmade.set(solver.pool.idOf(offer.data())));
        }
        unmade.stream()
                .forEach(id -> request.add(Clause.forbidding(
                        Clause.Kind.OBSOLETES,
                        Dependency.named(offers[id].data().name()),
                        id)));
        List<Clause> unmet = new ArrayList<>();
        for (Dependency need : job.requirements()) {
            List<Clause> clauses = solver.rules.requiring(need);
            boolean onlyUnmade = clauses.size() == 1
                    && clauses.get(0).options.length > 0
                    && IntStream.of(clauses.get(0).options).allMatch(unmade::get);
            if (onlyUnmade && settings.anyVersionForLoops)
                clauses = solver.rules.requiring(Dependency.named(need.name()));
            clauses.forEach(clause -> (clause.options.length == 0 ? unmet : request).add(clause));
        }
        Solution solution = solver.solve(request, true);
        BitSet in = new BitSet();
        for (int id : solution.packages) {
            in.set(id);
            unmet.addAll(solver.rules.unmet(id));
        }
        Stream<Dependency> direct = request.stream()
                .filter(clause -> IntStream.of(clause.options).filter(in::get).anyMatch(this::isOutside))
                .map(clause -> clause.dependency);
        Stream<Dependency> indirect = solution.links.stream()
                .filter(link -> !isOutside(link.from()) && isOutside(link.to()))
                .map(DependencyEdge::dependency);
        return new BuildRoot(
                members(solution),
                unmet.stream()
                        .filter(clause -> IntStream.of(clause.conditions).allMatch(in::get))
                        .map(clause -> clause.dependency)
                        .distinct()
                        .toList(),
                Stream.concat(direct, indirect).distinct().toList(),
                solution.problems.isEmpty() ? "" : solution.problems.get(0).reason());
    }

    private boolean isOutside(int id) {
        return offers[id].kind() == Offer.Kind.UPSTREAM;
    }

    private List<BuildRoot.Member> members(Solution solution) {
        Map<Integer, Integer> distances = new HashMap<>();
        solution.roots.forEach(id -> distances.put(id, 0));
        // Without a limit on the cascade, no distance matters.
        for (boolean changed = settings.cascade != Cache.UNBOUNDED; changed; ) {
            changed = false;
            for (DependencyEdge link : solution.links) {
                if (!distances.containsKey(link.from())) continue;
                int distance = distances.get(link.from())
                        + (Objects.equals(offers[link.from()].build(), offers[link.to()].build()) ? 0 : 1);
                if (distance >= distances.getOrDefault(link.to(), Integer.MAX_VALUE)) continue;
                distances.put(link.to(), distance);
                changed = true;
            }
        }
        return IntStream.of(solution.packages)
                .mapToObj(id -> new BuildRoot.Member(offers[id], distances.getOrDefault(id, 0)))
                .toList();
    }
}
