package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.Ids;

/** Finds the dependencies that nothing needs once some packages are removed, for dnf's clean_requirements_on_remove. */
final class UnusedPackages {
    private final Pool pool;
    private final Rules rules;

    UnusedPackages(Solver solver) {
        pool = solver.pool;
        rules = solver.rules;
    }

    /** Returns each unused package with the dependency that it was there for. Only {@code removable} packages count. */
    Map<Integer, DependencyEdge> after(BitSet removed, IntPredicate removable) {
        Map<Integer, List<DependencyEdge>> uses = new HashMap<>();
        for (int id : pool.installedIds()) addUses(id, removed, uses);
        Map<Integer, DependencyEdge> unused = new LinkedHashMap<>();
        traverse(
                removed.stream(),
                uses,
                use -> !removed.get(use.to()) && removable.test(use.to()) && unused.putIfAbsent(use.to(), use) == null);
        traverse(
                IntStream.of(pool.installedIds()).filter(id -> !removed.get(id) && !unused.containsKey(id)),
                uses,
                use -> unused.remove(use.to()) != null);
        return unused;
    }

    private static void traverse(
            IntStream start, Map<Integer, List<DependencyEdge>> uses, Predicate<DependencyEdge> follow) {
        Ids queue = new Ids();
        start.forEach(queue::add);
        while (queue.size() > 0) {
            for (DependencyEdge use : uses.getOrDefault(queue.pop(), List.of())) {
                if (follow.test(use)) queue.add(use.to());
            }
        }
    }

    private void addUses(int id, BitSet removed, Map<Integer, List<DependencyEdge>> uses) {
        List<Clause> needs = new ArrayList<>(List.of(rules.of(id)));
        pool.get(id).dependencies(DependencyKind.RECOMMENDS).forEach(weak -> needs.addAll(rules.weak(weak)));
        for (Clause clause : needs) {

            if (IntStream.of(clause.conditions).allMatch(pool::isInstalled))
                installedProviders(clause)
                        .forEach(provider -> add(
                                new DependencyEdge(id, provider, clause.kind == Clause.Kind.WEAK, clause.dependency),
                                uses));
        }
        for (Dependency supplement : pool.get(id).dependencies(DependencyKind.SUPPLEMENTS)) {
            List<Clause> triggers = rules.weak(supplement);
            boolean lasts = triggers.stream()
                    .allMatch(clause -> installedProviders(clause).anyMatch(other -> !removed.get(other)));
            triggers.stream()
                    .flatMapToInt(this::installedProviders)
                    .filter(other -> lasts || removed.get(other))
                    .forEach(other -> add(new DependencyEdge(other, id, true, supplement), uses));
        }
    }

    private IntStream installedProviders(Clause clause) {
        return Arrays.stream(clause.options, 0, clause.providerCount).filter(pool::isInstalled);
    }

    private static void add(DependencyEdge use, Map<Integer, List<DependencyEdge>> uses) {
        uses.computeIfAbsent(use.from(), key -> new ArrayList<>()).add(use);
    }
}
