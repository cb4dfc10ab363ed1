package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.repo.internal.solver.Solution;
import org.rpm4j.repo.internal.solver.Solver;

/** Merges separate solutions into one resolution. Each solution is valid by itself, but their union may not be. */
final class ResolutionUnion {
    private final PackageTable table;
    private final Solver solver;
    final Set<RpmPackage> members = new LinkedHashSet<>();
    private final Set<Link> links = new LinkedHashSet<>();
    private final Map<String, Problem> problems = new LinkedHashMap<>();
    private final List<RpmPackage> unbuilt = new ArrayList<>();
    private final BitSet solved = new BitSet();

    ResolutionUnion(PackageTable table) {
        this.table = table;
        this.solver = table.solver;
    }

    /**
     * Adds a package with its install or build dependencies, and returns those packages. Returns an empty list if an
     * earlier solution already contained the package.
     */
    List<RpmPackage> add(RpmPackage pkg) {
        int id = table.idOf(pkg);
        if (solved.get(id)) return List.of();
        Solution solution = solver.solve(id, true);
        List<RpmPackage> found = IntStream.of(solution.packages)
                .peek(solved::set)
                .mapToObj(table::get)
                .toList();
        members.addAll(found);
        links.addAll(table.links(solution.links));
        table.problems(solution.problems)
                .forEach(problem -> problems.putIfAbsent(problem.requiredBy() + problem.reason(), problem));
        return found;
    }

    /**
     * Adds the build root of a source package, in which the sources that have not been built represent their own
     * packages.
     */
    void addBuildRoot(RpmPackage source, Lazy<ExpectedPackages> lazy) {
        Optional<Solution> fallback =
                solver.solve(table.idOf(source), false).problems.isEmpty()
                        ? Optional.empty()
                        : lazy.get().solve(source, true);
        if (fallback.isEmpty()) {
            add(source);
            return;
        }
        ExpectedPackages expected = lazy.get();
        IntStream.of(fallback.get().packages).mapToObj(expected::get).forEach(members::add);
        links.addAll(expected.links(fallback.get().links));
        IntStream.of(fallback.get().packages)
                .filter(expected::isPlaceholder)
                .mapToObj(expected::get)
                .forEach(unbuilt::add);
        Stream.concat(
                        fallback.get().problems.stream().map(expected::problem),
                        expected.assumed(source).stream()
                                .map(need -> new Problem(source, need, "nothing provides " + need, List.of())))
                .forEach(problem -> problems.putIfAbsent(problem.requiredBy() + problem.reason(), problem));
    }

    void link(Link link) {
        members.add(link.from());
        members.add(link.to());
        links.add(link);
    }

    Resolution toResolution(Collection<RpmPackage> roots, boolean reverse) {
        members.addAll(roots);
        SourceWarnings warnings = new SourceWarnings();
        warnings.unbuilt(unbuilt.stream());
        return new Resolution(roots, members, links, problems.values(), reverse).withWarnings(warnings.lines);
    }
}
