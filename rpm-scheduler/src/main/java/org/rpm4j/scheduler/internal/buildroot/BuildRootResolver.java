package org.rpm4j.scheduler.internal.buildroot;

import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.internal.buildroot.BuildRootSolver;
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
    private final Map<PackageData, CandidatePackage> candidates = new IdentityHashMap<>();
    private final Map<Node, BuildRoot> cached = new HashMap<>();
    private boolean indexed;

    /**
     * Creates a resolver for the builds of a graph.
     *
     * @param allRequirements supplies the current requirements of every job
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

    public void invalidate() {
        indexed = false;
        cached.clear();
    }

    private void index() throws IOException {
        List<CandidatePackage> all = Stream.concat(local.values().stream().flatMap(List::stream), prebuilt.stream())
                .toList();
        candidates.clear();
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

    /**
     * Returns the build root of a job.
     *
     * @param bypassed the unfinished builds that the job does not wait for. Only those of their packages that exist are
     *     used.
     */
    public BuildRoot resolve(Node job, List<Dependency> requirements, Set<Node> bypassed) throws IOException {
        if (!indexed) index();
        BuildRoot known = bypassed.isEmpty() ? cached.get(job) : null;
        if (known != null) return known;
        Set<PackageData> unbuilt = bypassed.stream()
                .flatMap(build -> packagesOf(build).stream())
                .filter(candidate -> candidate.location().isEmpty())
                .map(CandidatePackage::data)
                .collect(Collectors.toSet());
        BuildRootSolver.Result result =
                solver.solve(new BuildRootSolver.Request(requirements, unbuilt, settings.anyVersionForLoops));
        Map<PackageData, Integer> distances = settings.cascade == Settings.UNBOUNDED ? Map.of() : distances(result);
        BuildRoot root = new BuildRoot(
                result.packages().stream()
                        .map(pkg -> new BuildRoot.Member(candidate(pkg), distances.getOrDefault(pkg, 0)))
                        .toList(),
                result.missing(),
                result.fromUpstream(),
                result.conflict());
        if (bypassed.isEmpty()) cached.put(job, root);
        return root;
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
