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

/** A plan to build source packages in parallel waves. Immutable. */
public final class BuildOrder {
    private final Resolution dependencies;
    private final List<Cut<RpmPackage>> prebuilt;
    private final Resolution plan;
    private final List<List<RpmPackage>> waves;

    BuildOrder(Resolution dependencies, Set<RpmPackage> changed) {
        this.dependencies = dependencies;
        PkgGraph<RpmPackage> all = dependencies.graph();
        Map<RpmPackage, Cut<RpmPackage>> cuts = new LinkedHashMap<>();
        // Nothing should be built against the old form of a changed source, so its loops are broken at what it needs.
        Predicate<Edge<RpmPackage>> holdsUpAChange =
                inLoop(all).and(edge -> changed.contains(edge.from()) && !changed.contains(edge.to()));
        all.edges().stream()
                .filter(holdsUpAChange)
                .forEach(edge -> cuts.computeIfAbsent(
                        edge.to(),
                        needed -> new Cut<>(
                                needed,
                                new Cycle<>(
                                        all.shortestPath(needed, edge.from()).orElseThrow()))));
        PkgGraph<RpmPackage> rest = all.filterEdges(holdsUpAChange.negate());
        Set<RpmPackage> cut = new HashSet<>();
        for (Cut<RpmPackage> next : rest.cuts()) {
            cut.add(next.node());
            cuts.putIfAbsent(next.node(), next);
        }
        PkgGraph<RpmPackage> acyclic = rest.filterEdges(
                inLoop(rest).and(edge -> cut.contains(edge.to())).negate());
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

    private static Predicate<Edge<RpmPackage>> inLoop(PkgGraph<RpmPackage> graph) {
        Map<RpmPackage, RpmPackage> leaders = new HashMap<>();
        for (Component<RpmPackage> component : graph.components())
            component
                    .nodes()
                    .forEach(member -> leaders.put(member, component.nodes().get(0)));
        return edge -> Objects.equals(leaders.get(edge.from()), leaders.get(edge.to()));
    }

    /** Returns whether every source can be built. */
    public boolean isComplete() {
        return dependencies.isComplete();
    }

    /** Returns the sources that can be built. Those of one wave can be built at once, after all earlier waves. */
    public List<List<RpmPackage>> waves() {
        return waves;
    }

    /**
     * Returns the sources whose existing binaries break a loop, each with a cycle that shows why. They are still
     * rebuilt, and so are in a wave too.
     */
    public List<Cut<RpmPackage>> prebuilt() {
        return prebuilt;
    }

    /**
     * Returns a problem for each source that cannot be built, and so is in no wave. Those that need it are planned with
     * its existing binaries.
     */
    public List<Problem> problems() {
        return dependencies.problems();
    }

    /**
     * Returns the sources with an edge to each source whose binaries their builds install, before any loop is broken.
     */
    public Resolution dependencies() {
        return dependencies;
    }

    /**
     * Returns {@link #dependencies()} without the edges that lead to a prebuilt source from inside its loop: the
     * acyclic graph behind the waves.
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
        return Json.text(AnswerJson.of(this));
    }

    @Override
    public String toString() {
        return waves.toString();
    }
}
