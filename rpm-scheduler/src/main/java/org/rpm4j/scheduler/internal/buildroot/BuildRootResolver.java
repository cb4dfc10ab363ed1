package org.rpm4j.scheduler.internal.buildroot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.buildroot.BuildRootSolver;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.NodeStatus;

/**
 * Resolves build roots from the packages that exist or are declared now, and caches them until a build changes those
 * packages.
 */
public final class BuildRootResolver {
    private final Settings settings;
    private final LocalPackages localPackages;
    private final Supplier<Stream<Dependency>> allRequirements;
    private final Locations locations;
    private final BuildRootSolver solver;
    private final Map<Node, List<CandidatePackage>> local = new LinkedHashMap<>();
    private final List<CandidatePackage> prebuilt;
    private final Map<PackageData, CandidatePackage> candidates = new HashMap<>();
    private final Map<Node, BuildRoot> cached = new HashMap<>();
    private Map<String, List<CandidatePackage>> localByName = Map.of();
    private boolean indexed;

    /**
     * Creates a resolver for the builds of a graph.
     *
     * @param allRequirements supplies the current requirements and conflicts of every job
     */
    public BuildRootResolver(
            Graph graph, LocalPackages localPackages, Supplier<Stream<Dependency>> allRequirements, Settings settings) {
        this.settings = settings;
        this.localPackages = localPackages;
        this.allRequirements = allRequirements;
        locations = new Locations(graph.base);
        graph.nodes(NodeKind.BUILD).forEach(build -> local.put(build, localPackages.of(build)));
        prebuilt = localPackages.prebuilt(
                graph, local.values().stream().flatMap(List::stream).toList(), settings.prebuilt, locations);
        Set<String> deltas = local.keySet().stream()
                .filter(build -> build.state == NodeStatus.DELTA)
                .flatMap(build -> build.rpms.stream())
                .collect(Collectors.toSet());
        solver = new BuildRootSolver(settings.upstream, settings.arch, deltas, settings.limits);
    }

    public List<CandidatePackage> packagesOf(Node build) {
        return local.getOrDefault(build, List.of());
    }

    /** Reads the packages of a build again, after it has finished. */
    public void refresh(Node build) {
        local.put(build, localPackages.of(build));
        invalidate();
    }

    /** Removes the packages of a build that will not take place. */
    public void remove(Node build) {
        local.remove(build);
        invalidate();
    }

    /** Ranks the packages that an ignored build only declares below upstream's, which can be installed. */
    public void preferUpstreamTo(Node build) {
        local.put(
                build,
                packagesOf(build).stream()
                        .map(candidate -> candidate.location().isEmpty()
                                ? new CandidatePackage(candidate.data(), "", CandidatePackage.Origin.UPSTREAM, null)
                                : candidate)
                        .toList());
        invalidate();
    }

    /** Uses the packages of an earlier version in place of those of an ignored build. */
    public void useFiles(Node build, List<Path> files) {
        local.put(build, localPackages.read(files, build));
        invalidate();
    }

    public void invalidate() {
        indexed = false;
        cached.clear();
    }

    private void index() throws IOException {
        List<CandidatePackage> all = Stream.concat(local.values().stream().flatMap(List::stream), prebuilt.stream())
                .toList();
        candidates.clear();
        localByName = all.stream()
                .filter(candidate -> candidate.build() != null)
                .collect(Collectors.groupingBy(candidate -> candidate.data().name()));
        all.forEach(candidate -> candidates.put(candidate.data(), candidate));
        solver.setCandidates(
                new BuildRootSolver.Candidates(
                        withOrigin(all, CandidatePackage.Origin.LOCAL),
                        withOrigin(all, CandidatePackage.Origin.PREBUILT),
                        withOrigin(all, CandidatePackage.Origin.UPSTREAM)),
                allRequirements.get());
        indexed = true;
    }

    private static List<PackageData> withOrigin(List<CandidatePackage> all, CandidatePackage.Origin origin) {
        return all.stream()
                .filter(candidate -> candidate.origin() == origin)
                .map(CandidatePackage::data)
                .toList();
    }

    /** Returns the build root of a job. */
    public BuildRoot resolve(Node job, RootRequest request) throws IOException {
        BuildRoot known = request.bypassed().isEmpty() ? cached.get(job) : null;
        if (known != null) return known;
        BuildRoot root = resolve(request);
        if (request.bypassed().isEmpty()) cached.put(job, root);
        return root;
    }

    /** Resolves a request without using the cache. */
    public BuildRoot resolve(RootRequest request) throws IOException {
        if (!indexed) index();
        BuildRootSolver.Result result = solver.solve(forSolver(request));
        Map<PackageData, Integer> distances = settings.cascade == Settings.UNBOUNDED ? Map.of() : distances(result);
        return new BuildRoot(
                result.packages().stream()
                        .map(pkg -> new BuildRoot.Member(candidate(pkg), distances.getOrDefault(pkg, 0)))
                        .toList(),
                result.missing(),
                result.fromUpstream(),
                result.edges(),
                result.conflict());
    }

    private BuildRootSolver.Request forSolver(RootRequest request) {
        Set<PackageData> unbuilt = request.bypassed().stream()
                .flatMap(build -> packagesOf(build).stream())
                .filter(candidate -> candidate.location().isEmpty())
                .map(CandidatePackage::data)
                .collect(Collectors.toSet());
        return new BuildRootSolver.Request(
                request.requires(), request.conflicts(), unbuilt, settings.anyVersionForLoops);
    }

    /** Returns a requirement or conflict that a freshly resolved root violates, if there is one. */
    public Optional<Dependency> findViolation(RootRequest request, BuildRoot root) {
        return solver.findViolation(
                forSolver(request), root.packages().map(CandidatePackage::data).toList());
    }

    /** Returns the local packages with a name. */
    public List<CandidatePackage> localNamed(String name) {
        return localByName.getOrDefault(name, List.of());
    }

    /**
     * Returns whether a freshly resolved root may hold an upstream package in place of the local one of the same name.
     * That is so only if it is there for a requirement that the local package does not satisfy.
     */
    public boolean needsUpstreamCopy(
            RootRequest request, BuildRoot root, CandidatePackage upstream, CandidatePackage local) {
        if (request.conflicts().stream().anyMatch(conflict -> solver.provides(local.data(), conflict))) return true;
        List<Dependency> direct = request.requires().stream()
                .filter(need -> solver.provides(upstream.data(), need))
                .toList();
        Stream<Dependency> reasons = !direct.isEmpty()
                ? direct.stream()
                : root.edges().stream()
                        .filter(edge -> edge.to().equals(upstream.data()))
                        .map(BuildRootSolver.Edge::requirement);
        return reasons.anyMatch(need -> !solver.provides(local.data(), need));
    }

    private CandidatePackage candidate(PackageData pkg) {
        return candidates.computeIfAbsent(
                pkg,
                key -> new CandidatePackage(
                        pkg,
                        locations.absolute(
                                pkg.location().isEmpty() ? pkg.nevra().fileName() : pkg.location()),
                        CandidatePackage.Origin.UPSTREAM,
                        null));
    }

    private Map<PackageData, Integer> distances(BuildRootSolver.Result result) {
        Map<PackageData, Integer> distances = new HashMap<>();
        result.roots().forEach(pkg -> distances.put(pkg, 0));
        for (boolean changed = true; changed; ) {
            changed = false;
            for (BuildRootSolver.Edge edge : result.edges()) {
                Integer start = distances.get(edge.from());
                if (start == null) continue;
                int distance = start
                        + (Objects.equals(
                                        candidate(edge.from()).build(),
                                        candidate(edge.to()).build())
                                ? 0
                                : 1);
                if (distance >= distances.getOrDefault(edge.to(), Integer.MAX_VALUE)) continue;
                distances.put(edge.to(), distance);
                changed = true;
            }
        }
        return distances;
    }
}
