package org.rpm4j.repo;

import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Gathers separate solutions into one answer. Each is valid by itself; together they need not be. */
final class Union {
    private final Solver solver;
    final Set<RpmPackage> members = new LinkedHashSet<>();
    private final Set<Link> links = new LinkedHashSet<>();
    private final Map<String, Problem> problems = new LinkedHashMap<>();
    private final BitSet solved = new BitSet();

    Union(Solver solver) {
        this.solver = solver;
    }

    /** Adds a package with what it needs to install or build, and returns those packages; none if an earlier solution held it. */
    List<RpmPackage> add(RpmPackage member) {
        int id = solver.pool.idOf(member);
        if (solved.get(id)) return List.of();
        Solution solution = solver.solve(id, true);
        List<RpmPackage> found = IntStream.of(solution.members)
                .peek(solved::set)
                .mapToObj(solver.pool::get)
                .toList();
        members.addAll(found);
        links.addAll(solution.links);
        solution.problems.forEach(problem -> problems.putIfAbsent(problem.requiredBy() + problem.reason(), problem));
        return found;
    }

    void link(Link link) {
        members.add(link.from());
        members.add(link.to());
        links.add(link);
    }

    Resolution toResolution(Collection<RpmPackage> roots, boolean reverse) {
        members.addAll(roots);
        return new Resolution(roots, members, links, problems.values(), reverse);
    }
}
