package org.rpm4j.repo;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.Cut;
import org.rpm4j.graph.Cycle;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.repo.internal.json.Json;

/**
 * A plan for building source packages in waves, where the packages of one wave can be built in parallel.
 * {@link Resolver#buildOrder()} and {@link Resolver#rebuildOrder} create one. Immutable.
 */
public final class BuildOrder {
    private final Resolution dependencies;
    private final List<Cut<RpmPackage>> prebuilt;
    private final Resolution plan;
    private final List<List<RpmPackage>> waves;

    BuildOrder(SourceGraph.Result sources, Set<RpmPackage> changed) {
        dependencies = sources.dependencies();
        Map<RpmPackage, Problem> blocked = findBlocked(sources);
        Set<List<RpmPackage>> unbuilt = sources.unbuilt().stream()
                .map(link -> List.of(link.from(), link.to()))
                .collect(Collectors.toSet());
        Predicate<Edge<RpmPackage>> hasBinaries =
                edge -> unbuilt.isEmpty() || !unbuilt.contains(List.of(edge.from(), edge.to()));
        PkgGraph<RpmPackage> all = blocked.isEmpty()
                ? dependencies.graph()
                : dependencies
                        .graph()
                        .filterEdges(edge -> !blocked.containsKey(edge.from()) && !blocked.containsKey(edge.to()));
        Map<RpmPackage, Cut<RpmPackage>> cuts = new LinkedHashMap<>();
        // Nothing should be built against a changed source's old binaries, so cut its cycles at its dependencies.
        Predicate<Edge<RpmPackage>> delaysChangedSource = inCycle(all)
                .and(hasBinaries)
                .and(edge -> changed.contains(edge.from()) && !changed.contains(edge.to()));
        addCuts(all, delaysChangedSource, cuts);
        PkgGraph<RpmPackage> rest = all.filterEdges(delaysChangedSource.negate());
        Map<RpmPackage, Cut<RpmPackage>> proposed = new LinkedHashMap<>();
        rest.cuts().forEach(cut -> proposed.put(cut.node(), cut));
        Predicate<Edge<RpmPackage>> isCut = inCycle(rest).and(hasBinaries).and(edge -> proposed.containsKey(edge.to()));
        proposed.keySet()
                .retainAll(rest.edges().stream().filter(isCut).map(Edge::to).collect(Collectors.toSet()));
        proposed.forEach(cuts::putIfAbsent);
        // A cycle remains if its proposed cut has no binaries. It is then cut wherever there are some.
        PkgGraph<RpmPackage> remainder = rest.filterEdges(isCut.negate());
        Predicate<Edge<RpmPackage>> isLateCut = inCycle(remainder).and(hasBinaries);
        addCuts(remainder, isLateCut, cuts);
        PkgGraph<RpmPackage> acyclic = remainder.filterEdges(isLateCut.negate());
        this.prebuilt = List.copyOf(cuts.values());
        List<RpmPackage> buildable = dependencies.roots().stream()
                .filter(source -> !blocked.containsKey(source))
                .toList();
        this.plan = new Resolution(
                        buildable,
                        buildable,
                        dependencies.links().stream()
                                .filter(link ->
                                        acyclic.edge(link.from(), link.to()).isPresent())
                                .toList(),
                        Stream.concat(dependencies.problems().stream(), blocked.values().stream())
                                .toList(),
                        false)
                .withWarnings(dependencies.warnings());
        this.waves = plan.graph().waves();
    }

    /**
     * Returns the sources that need a source with no binaries which is in a cycle of such sources, or cannot be built.
     */
    private static Map<RpmPackage, Problem> findBlocked(SourceGraph.Result sources) {
        PkgGraph.Builder<RpmPackage> builder = PkgGraph.builder();
        sources.unbuilt().forEach(link -> builder.addEdge(link.from(), link.to()));
        PkgGraph<RpmPackage> graph = builder.build();
        Set<RpmPackage> inLoop = graph.components().stream()
                .filter(Component::isLoop)
                .flatMap(loop -> loop.nodes().stream())
                .collect(Collectors.toSet());
        PkgGraph<RpmPackage> affected = graph.reversed()
                .reachableFrom(graph.nodes().stream()
                        .filter(source -> inLoop.contains(source)
                                || !sources.dependencies().graph().contains(source))
                        .toList());
        Map<RpmPackage, Problem> blocked = new LinkedHashMap<>();
        for (Link link : sources.unbuilt()) {
            if (affected.contains(link.to()))
                blocked.putIfAbsent(
                        link.from(),
                        new Problem(
                                link.from(),
                                link.requirement(),
                                "it needs " + link.requirement() + " from " + link.to()
                                        + ", which has no binary packages and "
                                        + (inLoop.contains(link.to())
                                                ? "is in a cycle of build requirements"
                                                : "cannot be built"),
                                List.of()));
        }
        return blocked;
    }

    private static void addCuts(
            PkgGraph<RpmPackage> graph, Predicate<Edge<RpmPackage>> removed, Map<RpmPackage, Cut<RpmPackage>> cuts) {
        graph.edges().stream()
                .filter(removed)
                .forEach(edge -> cuts.computeIfAbsent(
                        edge.to(),
                        needed -> new Cut<>(
                                needed,
                                new Cycle<>(
                                        graph.shortestPath(needed, edge.from()).orElseThrow()))));
    }

    private static Predicate<Edge<RpmPackage>> inCycle(PkgGraph<RpmPackage> graph) {
        Map<RpmPackage, RpmPackage> representatives = new HashMap<>();
        for (Component<RpmPackage> component : graph.components())
            component
                    .nodes()
                    .forEach(pkg -> representatives.put(pkg, component.nodes().get(0)));
        return edge -> Objects.equals(representatives.get(edge.from()), representatives.get(edge.to()));
    }

    /** Returns whether every source can be built. */
    public boolean isComplete() {
        return plan.isComplete();
    }

    /**
     * Returns the source packages that can be built, grouped into waves. The packages of one wave can be built in
     * parallel once all earlier waves have finished.
     */
    public List<List<RpmPackage>> waves() {
        return waves;
    }

    /**
     * Returns the source packages whose existing binaries are used to break a dependency cycle, each with an example of
     * such a cycle. They are still rebuilt, so each also appears in a wave.
     */
    public List<Cut<RpmPackage>> prebuilt() {
        return prebuilt;
    }

    /**
     * Returns a problem for each source package that cannot be built. Such a package is in no wave, and the packages
     * that need it are planned with its existing binaries. If it has none, they have a problem too.
     */
    public List<Problem> problems() {
        return plan.problems();
    }

    /**
     * Returns warnings about sources that have no binaries of their own version. What their packages will require is
     * unknown, so the order may miss a dependency.
     *
     * @since 1.2
     */
    public List<String> warnings() {
        return dependencies.warnings();
    }

    /**
     * Returns the build dependency graph before any cycle is broken. Each source package has an edge to every source
     * package whose binaries are installed in its build root.
     */
    public Resolution dependencies() {
        return dependencies;
    }

    /**
     * Returns the acyclic graph from which the waves are computed. It is {@link #dependencies()} without the edges that
     * were removed to break cycles, each of which leads to a {@linkplain #prebuilt() prebuilt} source from inside its
     * cycle.
     */
    public Resolution plan() {
        return plan;
    }

    /**
     * Returns this order as one line of JSON, as {@code rpm4j buildorder --json} prints it: an object with
     * {@code waves}, {@code prebuilt}, {@code cycles} and {@code problems}. Later releases may add fields.
     *
     * @since 1.2
     */
    public String toJson() {
        return Json.text(ResultJson.of(this));
    }

    @Override
    public String toString() {
        return waves.toString();
    }
}
