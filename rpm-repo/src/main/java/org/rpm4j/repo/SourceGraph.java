package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.repo.internal.solver.Solution;
import org.rpm4j.repo.internal.solver.Solver;

/** Builds the graph that links each source package to the sources of the packages in its build root. */
final class SourceGraph {
    private final PackageTable table;
    private final Solver solver;
    private final SourceIndex sourceIndex;
    private final int threads;

    SourceGraph(PackageTable table, SourceIndex sourceIndex, int threads) {
        this.threads = threads;
        this.table = table;
        this.solver = table.solver;
        this.sourceIndex = sourceIndex;
    }

    /**
     * Returns the graph among the given sources. Binaries are matched to them by source name, regardless of version.
     */
    Resolution among(List<RpmPackage> sources) {
        Map<String, RpmPackage> byName = new HashMap<>();
        sources.forEach(source -> byName.putIfAbsent(source.name(), source));
        List<Solution> solutions = Parallel.map(sources, threads, source -> solver.solve(table.idOf(source), false));
        Set<RpmPackage> buildable = new LinkedHashSet<>();
        List<Problem> problems = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        for (int i = 0; i < sources.size(); i++) {
            Solution root = solutions.get(i);
            if (!root.problems.isEmpty()) {
                problems.add(table.problem(root.problems.get(0)));
                continue;
            }
            buildable.add(sources.get(i));
            Set<RpmPackage> linked = new HashSet<>();
            for (int k = 0; k < root.packages.length; k++) {
                RpmPackage needed = sourceIndex
                        .sourceOf(table.get(root.packages[k]))
                        .map(source -> byName.get(source.name()))
                        .orElse(null);
                if (needed != null && linked.add(needed))
                    links.add(new Link(sources.get(i), needed, Link.Kind.BUILD, root.origins.get(k)));
            }
        }
        links.removeIf(link -> !buildable.contains(link.to()));
        return new Resolution(buildable, buildable, links, problems, false);
    }

    /** Returns the changed sources and, transitively, every source whose build root contains one of their binaries. */
    List<RpmPackage> affected(List<RpmPackage> changed, List<RpmPackage> all) {
        List<Solution> solutions = Parallel.map(all, threads, source -> solver.solve(table.idOf(source), false));
        PkgGraph.Builder<String> names = PkgGraph.builder();
        changed.forEach(source -> names.addNode(source.name()));
        for (int i = 0; i < all.size(); i++) {
            String name = all.get(i).name();
            IntStream.of(solutions.get(i).packages)
                    .forEach(id -> sourceIndex
                            .sourceOf(table.get(id))
                            .ifPresent(source -> names.addEdge(name, source.name())));
        }
        Set<String> given = changed.stream().map(RpmPackage::name).collect(Collectors.toSet());
        PkgGraph<String> reached = names.build().reversed().reachableFrom(given);
        return Stream.concat(
                        changed.stream(),
                        all.stream()
                                .filter(source -> reached.contains(source.name()) && !given.contains(source.name())))
                .distinct()
                .toList();
    }
}
