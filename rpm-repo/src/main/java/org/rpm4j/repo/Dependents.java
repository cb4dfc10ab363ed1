package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Expression;
import org.rpm4j.repo.internal.buildroot.SourceDeclaration;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.solver.Clause;
import org.rpm4j.repo.internal.solver.Pool;
import org.rpm4j.repo.internal.solver.Solver;

/** Computes reverse dependencies, using an index from each package to the requirements that it satisfies. */
final class Dependents {
    private final PackageTable table;
    private final Solver solver;
    private final Pool pool;
    private final SourceIndex sourceIndex;
    /** The requirements that each package can satisfy, by package id. */
    private final Map<Integer, List<Clause>> satisfiedBy = new HashMap<>();

    private final Map<Clause, Ids> owners = new HashMap<>();

    private final ExpectedPackages expected;

    /**
     * The build requirements that no binary package provides, under each name in them. An unbuilt source may declare
     * one.
     */
    private final Map<String, List<Unprovided>> unprovided = new HashMap<>();

    /** A build requirement of a source, and one of its simple parts. */
    private record Unprovided(RpmPackage source, Dependency requirement, Dependency part) {}

    Dependents(PackageTable table, SourceIndex sourceIndex, ExpectedPackages expected) {
        this.expected = expected;
        this.table = table;
        this.solver = table.solver.unfiltered();
        this.pool = solver.pool;
        this.sourceIndex = sourceIndex;
        for (int id = 0; id < pool.size(); id++) {
            if (!pool.isUsable(id)) continue;
            for (Clause clause : solver.rules.of(id)) {
                if (clause.kind == Clause.Kind.REQUIRES
                        && clause.options.length == 0
                        && pool.get(id).isSource())
                    addUnprovided(table.get(id), clause.dependency, clause.dependency.expression());
                if (clause.kind == Clause.Kind.REQUIRES)
                    owners.computeIfAbsent(clause, this::index).add(id);
            }
        }
    }

    private void addUnprovided(RpmPackage source, Dependency requirement, Expression expression) {
        if (expression instanceof Expression.Simple simple)
            unprovided
                    .computeIfAbsent(simple.dependency().name(), name -> new ArrayList<>())
                    .add(new Unprovided(source, requirement, simple.dependency()));
        expression.operands().forEach(operand -> addUnprovided(source, requirement, operand));
    }

    /** Returns the build requirements of other sources that only this unbuilt source can satisfy. */
    private List<Link> linksToUnbuilt(RpmPackage source) {
        return SourceDeclaration.of(source.name(), source.evr(), source::dependencies).provides().stream()
                .flatMap(provide -> unprovided.getOrDefault(provide.name(), List.of()).stream()
                        .filter(need -> need.part().overlaps(provide)))
                .map(need -> Link.requiring(need.source(), source, need.requirement()))
                .toList();
    }

    private Ids index(Clause clause) {
        for (int i = 0; i < clause.providerCount; i++)
            satisfiedBy
                    .computeIfAbsent(clause.options[i], key -> new ArrayList<>())
                    .add(clause);
        return new Ids();
    }

    Resolution of(Collection<RpmPackage> start, List<DependentsOption> options) {
        boolean onlyBroken = options.contains(DependentsOption.ONLY_BROKEN);
        ResolutionUnion union = new ResolutionUnion(table);
        Set<RpmPackage> seen = new HashSet<>(start);
        Set<RpmPackage> roots = Set.copyOf(start);
        Deque<RpmPackage> queue = new ArrayDeque<>(new LinkedHashSet<>(start));
        Consumer<RpmPackage> reach = found -> {
            if (seen.add(found)) queue.add(found);
        };
        BitSet removed = new BitSet();
        while (!queue.isEmpty()) {
            RpmPackage pkg = queue.remove();
            int id = table.idOf(pkg);
            removed.set(id);
            for (Link link : expected.isUnbuilt(pkg) ? linksToUnbuilt(pkg) : List.<Link>of()) {
                union.link(link);
                reach.accept(link.from());
            }
            for (RpmPackage binary :
                    onlyBroken && !roots.contains(pkg) && !options.contains(DependentsOption.WITH_SUBPACKAGES)
                            ? List.<RpmPackage>of()
                            : sourceIndex.binariesOf(pkg)) {
                union.link(Link.toSource(binary, pkg));
                reach.accept(binary);
            }
            if (options.contains(DependentsOption.WITH_SUBPACKAGES))
                sourceIndex.sourceOf(pkg).ifPresent(reach);
            for (Clause clause : satisfiedBy.getOrDefault(id, List.of())) {
                if (onlyBroken && !isBroken(clause, removed)) continue;
                for (int owner : requireNonNull(owners.get(clause)).toArray()) {
                    for (int provider : onlyBroken ? clause.options : new int[] {id}) {
                        if (removed.get(provider))
                            union.link(Link.requiring(table.get(owner), table.get(provider), clause.dependency));
                    }
                    reach.accept(table.get(owner));
                }
            }
        }
        SourceWarnings warnings = new SourceWarnings();
        if (start.stream().anyMatch(expected::isUnbuilt))
            warnings.unresolved(unprovided.values().stream()
                    .flatMap(List::stream)
                    .map(Unprovided::source)
                    .filter(source -> !seen.contains(source)));
        return union.toResolution(start, true).withWarnings(warnings.lines);
    }

    private boolean isBroken(Clause clause, BitSet removed) {
        return clause.conditions.length == 0
                && IntStream.of(clause.options)
                        .allMatch(option -> removed.get(option) || solver.rules.isUninstallable(option));
    }
}
