package org.rpm4j.repo;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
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

    BuildOrder(Resolution dependencies, Set<RpmPackage> changed) {
        this.dependencies = dependencies;
        PkgGraph<RpmPackage> all = dependencies.graph();
        Map<RpmPackage, Cut<RpmPackage>> cuts = new LinkedHashMap<>();
        // Nothing should be built against a changed source's old binaries, so cut its cycles at its dependencies.
        Predicate<Edge<RpmPackage>> delaysChangedSource =
                inCycle(all).and(edge -> changed.contains(edge.from()) && !changed.contains(edge.to()));
        all.edges().stream()
                .filter(delaysChangedSource)
                .forEach(edge -> cuts.computeIfAbsent(
                        edge.to(),
                        needed -> new Cut<>(
                                needed,
                                new Cycle<>(
                                        all.shortestPath(needed, edge.from()).orElseThrow()))));
        PkgGraph<RpmPackage> rest = all.filterEdges(delaysChangedSource.negate());
        Set<RpmPackage> cut = new HashSet<>();
        for (Cut<RpmPackage> next : rest.cuts()) {
            cut.add(next.node());
            cuts.putIfAbsent(next.node(), next);
        }
        PkgGraph<RpmPackage> acyclic = rest.filterEdges(
                inCycle(rest).and(edge -> cut.contains(edge.to())).negate());
        this.prebuilt = List.copyOf(cuts.values());
        this.plan = new Resolution(
                dependencies.roots(),
                dependencies.roots(),
                dependencies.links().stream()
                        .filter(link -> acyclic.edge(link.from(), link.to()).isPresent())
                        .toList(),
                dependencies.problems(),
                false);
        this.waves = plan.graph().waves();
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
        return dependencies.isComplete();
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
     * that need it are planned with its existing binaries.
     */
    public List<Problem> problems() {
        return dependencies.problems();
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
