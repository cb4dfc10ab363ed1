package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.repo.internal.solver.Pool;
import org.rpm4j.repo.internal.solver.Solution;

/** Builds the graph that links each source package to the sources of the packages in its build root. */
final class SourceGraph {

    private final PackageTable table;
    private final Pool pool;
    private final SourceIndex sourceIndex;
    private final Lazy<ExpectedPackages> expected;
    private final BitSet partial;
    private final int threads;

    /**
     * The build dependencies among some sources.
     *
     * @param unbuilt the links whose target has no binaries that could be used instead of building it first
     */
    record Result(Resolution dependencies, Set<Link> unbuilt) {}

    /**
     * The sources that supply one build root.
     *
     * @param built the sources of its existing packages, each with the build requirement that led to it
     * @param unbuilt the sources of the packages that do not exist yet, each with the build requirement that led to it
     * @param assumed the build requirements that are left to the build system
     */
    private record Suppliers(
            Map<RpmPackage, Dependency> built,
            Map<RpmPackage, Dependency> unbuilt,
            List<Dependency> assumed,
            Optional<Problem> problem) {}

    /**
     * Creates a graph builder.
     *
     * @param partial the ids of the packages from OBS projects
     */
    SourceGraph(
            PackageTable table, SourceIndex sourceIndex, Lazy<ExpectedPackages> expected, BitSet partial, int threads) {
        this.table = table;
        this.pool = table.solver.pool;
        this.sourceIndex = sourceIndex;
        this.expected = expected;
        this.partial = partial;
        this.threads = threads;
    }

    /**
     * Returns the graph among the given sources and the unbuilt sources that they need. Binaries are matched to sources
     * by name, regardless of version. Warnings that {@link #affected} has collected cover these sources too.
     */
    Result among(List<RpmPackage> requested, SourceWarnings warnings) {
        Map<String, RpmPackage> byName = new HashMap<>();
        requested.forEach(source -> byName.putIfAbsent(source.name(), source));
        Map<RpmPackage, Suppliers> all = new LinkedHashMap<>();
        for (List<RpmPackage> batch = requested; !batch.isEmpty(); ) {
            List<Suppliers> found = Parallel.map(batch, threads, this::suppliers);
            for (int i = 0; i < batch.size(); i++) all.put(batch.get(i), found.get(i));
            batch = new ArrayList<>();
            for (RpmPackage source : found.stream()
                    .flatMap(suppliers -> suppliers.unbuilt().keySet().stream())
                    .toList()) {
                if (byName.putIfAbsent(source.name(), source) == null) batch.add(source);
            }
        }
        if (warnings.lines.isEmpty())
            warnOfGuesses(warnings, all.values(), source -> byName.containsKey(source.name()));

        Set<RpmPackage> buildable = new LinkedHashSet<>();
        List<Problem> problems = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        Set<Link> unbuilt = new LinkedHashSet<>();
        all.forEach((source, suppliers) -> {
            suppliers.problem().ifPresent(problems::add);
            if (suppliers.problem().isPresent()) return;
            buildable.add(source);
            Set<RpmPackage> linked = new HashSet<>();
            List<Link> toUnbuilt = links(source, suppliers.unbuilt(), byName, linked);
            unbuilt.addAll(toUnbuilt);
            links.addAll(toUnbuilt);
            links.addAll(links(source, suppliers.built(), byName, linked));
        });
        links.removeIf(link -> !buildable.contains(link.to()));
        return new Result(
                new Resolution(buildable, buildable, links, problems, false).withWarnings(warnings.lines), unbuilt);
    }

    private static List<Link> links(
            RpmPackage source,
            Map<RpmPackage, Dependency> suppliers,
            Map<String, RpmPackage> byName,
            Set<RpmPackage> linked) {
        List<Link> links = new ArrayList<>();
        suppliers.forEach((supplier, requirement) -> {
            RpmPackage needed = byName.get(supplier.name());
            if (needed != null && linked.add(needed)) links.add(new Link(source, needed, Link.Kind.BUILD, requirement));
        });
        return links;
    }

    private void warnOfGuesses(SourceWarnings warnings, Collection<Suppliers> all, Predicate<RpmPackage> relevant) {
        warnings.unbuilt(all.stream().flatMap(suppliers -> suppliers.unbuilt().keySet().stream()));
        warnings.assumed(all.stream().flatMap(suppliers -> suppliers.assumed().stream()));
        warnings.outdated(all.stream()
                .flatMap(suppliers -> suppliers.built().keySet().stream())
                .distinct()
                .filter(relevant)
                .filter(expected.get()::isUnbuilt));
    }

    private Suppliers suppliers(RpmPackage source) {
        Solution real = table.solver.solve(table.idOf(source), false);
        Optional<Solution> fallback =
                real.problems.isEmpty() ? Optional.empty() : expected.get().solve(source, false);
        Solution root = fallback.orElse(real);
        Map<RpmPackage, Dependency> built = new LinkedHashMap<>();
        Map<RpmPackage, Dependency> unbuilt = new LinkedHashMap<>();
        for (int i = 0; i < root.packages.length; i++) {
            int id = root.packages[i];
            Dependency origin = root.origins.get(i);
            if (fallback.isPresent() && expected.get().isPlaceholder(id)) {
                unbuilt.putIfAbsent(expected.get().get(id), origin);
                continue;
            }
            for (int variant : variants(id))
                sourceIndex.sourceOf(table.get(variant)).ifPresent(supplier -> built.putIfAbsent(supplier, origin));
        }
        return new Suppliers(
                built,
                unbuilt,
                fallback.isPresent() ? expected.get().assumed(source) : List.of(),
                root.problems.stream()
                        .findFirst()
                        .map(fallback.isPresent() ? expected.get()::problem : table::problem));
    }

    /** OBS lists a subpackage under every flavour or link that may build it, so each of them is a supplier. */
    private int[] variants(int id) {
        if (!partial.get(id) || pool.get(id).isSource()) return new int[] {id};
        return IntStream.of(pool.named(pool.get(id).name()))
                .filter(other ->
                        pool.get(other).repository().equals(pool.get(id).repository()))
                .toArray();
    }

    /** Returns the changed sources and, transitively, every source whose build root contains one of their binaries. */
    List<RpmPackage> affected(List<RpmPackage> changed, List<RpmPackage> all, SourceWarnings warnings) {
        List<Suppliers> suppliers = Parallel.map(all, threads, this::suppliers);
        PkgGraph.Builder<String> names = PkgGraph.builder();
        changed.forEach(source -> names.addNode(source.name()));
        for (int i = 0; i < all.size(); i++) {
            String name = all.get(i).name();
            Stream.concat(suppliers.get(i).built().keySet().stream(), suppliers.get(i).unbuilt().keySet().stream())
                    .forEach(supplier -> names.addEdge(name, supplier.name()));
        }
        Set<String> given = changed.stream().map(RpmPackage::name).collect(Collectors.toSet());
        PkgGraph<String> reached = names.build().reversed().reachableFrom(given);
        warnOfGuesses(warnings, suppliers, source -> true);
        warnings.unresolved(IntStream.range(0, all.size())
                .filter(i -> suppliers.get(i).problem().isPresent()
                        && !reached.contains(all.get(i).name()))
                .mapToObj(all::get));
        return Stream.concat(
                        changed.stream(),
                        all.stream()
                                .filter(source -> reached.contains(source.name()) && !given.contains(source.name())))
                .distinct()
                .toList();
    }
}
