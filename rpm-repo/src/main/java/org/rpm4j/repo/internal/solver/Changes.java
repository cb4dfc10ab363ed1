package org.rpm4j.repo.internal.solver;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The difference between the installed set and a solution, with the reason for each change. */
final class Changes {
    final BitSet present = new BitSet();

    private final Solver solver;
    private final Pool pool;
    private final Solution solution;
    private final BitSet erased;
    private final BitSet overLimit;
    private final Map<Integer, List<Integer>> replaced = new LinkedHashMap<>();
    private final BitSet gone = new BitSet();
    private Map<Integer, DependencyEdge> unused = Map.of();

    Changes(Solver solver, Solution solution, BitSet erased, BitSet overLimit) {
        this.solver = solver;
        this.pool = solver.pool;
        this.solution = solution;
        this.erased = erased;
        this.overLimit = overLimit;
        IntStream.of(solution.packages).forEach(present::set);
        IntStream.of(pool.installedIds()).filter(id -> !present.get(id)).forEach(gone::set);
        Replacements replacements = new Replacements(solver);
        for (int id : solution.causes.keySet()) {
            List<Integer> old = replacements
                    .replacedBy(id)
                    .filter(other -> !present.get(other))
                    .boxed()
                    .toList();
            replaced.put(id, old);
            old.forEach(gone::clear);
        }
    }

    /** Returns the installed packages that go without a replacement. */
    BitSet gone() {
        return (BitSet) gone.clone();
    }

    void removeUnused(Map<Integer, DependencyEdge> packages) {
        unused = packages;
        packages.keySet().forEach(gone::set);
        packages.keySet().forEach(present::clear);
    }

    /** Returns the installed packages that go, except those that another version of the same name replaces. */
    IntStream lostNames() {
        BitSet lost = gone();
        replaced.values().forEach(old -> old.forEach(lost::set));
        replaced.forEach((id, old) -> old.stream()
                .filter(other -> pool.get(other).name().equals(pool.get(id).name()))
                .forEach(lost::clear));
        return lost.stream();
    }

    List<Plan.Change> added() {
        List<Plan.Change> changes = new ArrayList<>();
        BitSet requested = new BitSet();
        solution.roots.forEach(requested::set);
        solution.causes.forEach((id, cause) -> {
            Clause.Kind kind = cause.clause().kind;
            boolean asked = kind == Clause.Kind.REQUEST || requested.get(id);
            changes.add(new Plan.Change(
                    id,
                    asked
                            ? Plan.Reason.REQUESTED
                            : kind == Clause.Kind.WEAK ? Plan.Reason.WEAK_DEPENDENCY : Plan.Reason.DEPENDENCY,
                    replaced.getOrDefault(id, List.of()),
                    asked ? List.of() : chainTo(id)));
        });
        return changes;
    }

    private List<DependencyEdge> chainTo(int id) {
        Deque<DependencyEdge> chain = new ArrayDeque<>();
        int at = id;
        for (InstallSet.Choice cause = solution.causes.get(at);
                cause != null && cause.owner() != InstallSet.REQUEST;
                cause = solution.causes.get(at)) {
            chain.push(new DependencyEdge(
                    cause.owner(), at, cause.clause().kind == Clause.Kind.WEAK, cause.clause().dependency));
            at = cause.owner();
        }
        if (!chain.isEmpty()) return List.copyOf(chain);
        // An update rule chose this version, either for a new package that needs it or because the old one lost
        // something.
        return solution.links.stream()
                .filter(link -> link.to() == id && link.from() != id)
                .findFirst()
                .or(() -> replaced.getOrDefault(id, List.of()).stream()
                        .flatMap(old -> lostRequirement(old).stream())
                        .findFirst())
                .stream()
                .toList();
    }

    List<Plan.Change> removed() {
        return gone.stream()
                .mapToObj(id -> new Plan.Change(id, reasonFor(id), List.of(), chainOf(id)))
                .toList();
    }

    private Plan.Reason reasonFor(int id) {
        if (erased.get(id)) return Plan.Reason.REQUESTED;
        if (overLimit.get(id)) return Plan.Reason.INSTALL_LIMIT;
        if (unused.containsKey(id)) return Plan.Reason.UNUSED;
        return lostRequirement(id).isPresent() ? Plan.Reason.DEPENDENT : Plan.Reason.CONFLICT;
    }

    /** Returns the requirements that lead from a removed package to the one whose removal takes it along. */
    private List<DependencyEdge> chainOf(int id) {
        if (unused.containsKey(id)) return List.of(unused.get(id));
        Map<Integer, DependencyEdge> reachedBy = new HashMap<>();
        Deque<Integer> queue = new ArrayDeque<>(List.of(id));
        int last = id;
        while (!queue.isEmpty()) {
            last = queue.remove();
            List<DependencyEdge> lost = erased.get(last) || overLimit.get(last) || !gone.get(last)
                    ? List.of()
                    : lostRequirements(last).toList();
            if (lost.isEmpty()) break;
            lost.stream()
                    .filter(edge -> edge.to() != id && reachedBy.putIfAbsent(edge.to(), edge) == null)
                    .forEach(edge -> queue.add(edge.to()));
        }
        Deque<DependencyEdge> chain = new ArrayDeque<>();
        for (DependencyEdge edge = reachedBy.get(last); edge != null; edge = reachedBy.get(edge.from()))
            chain.push(edge);
        return List.copyOf(chain);
    }

    private Optional<DependencyEdge> lostRequirement(int id) {
        return lostRequirements(id).findFirst();
    }

    private Stream<DependencyEdge> lostRequirements(int id) {
        return Stream.of(solver.rules.of(id))
                .filter(clause -> clause.kind == Clause.Kind.REQUIRES
                        && IntStream.of(clause.conditions).allMatch(present::get)
                        && IntStream.of(clause.options)
                                .noneMatch(option -> present.get(option) || unused.containsKey(option)))
                .flatMap(clause -> IntStream.of(clause.options)
                        .filter(pool::isInstalled)
                        .mapToObj(old -> new DependencyEdge(id, old, false, clause.dependency)));
    }
}
