package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.PackageData;

/** The result of one search, copied out of the reusable {@link InstallSet}. It is partial if there are problems. */
public final class Solution {
    public final List<Integer> roots = new ArrayList<>();
    /** The ids of the packages to install, in decision order, so each comes after the package that pulled it in. */
    public final int[] packages;
    /**
     * For each entry of {@code packages}, the dependency of a requested package that led to it. For a requested
     * package, this is the request.
     */
    public final List<Dependency> origins = new ArrayList<>();

    public final List<DependencyEdge> links = new ArrayList<>();
    public final List<Failure> problems;

    /**
     * In a plan for an installed system, the clause that brought in each new package. {@code origins} is then empty.
     */
    final Map<Integer, InstallSet.Choice> causes = new LinkedHashMap<>();

    private Solution(int[] packages, List<Failure> problems) {
        this.packages = packages;
        this.problems = problems;
    }

    static Solution of(
            Pool pool,
            Rules rules,
            InstallSet installSet,
            Goal goal,
            List<Failure> problems,
            boolean withLinks,
            boolean weak) {
        Solution solution = new Solution(
                IntStream.range(0, installSet.size()).map(installSet::packageAt).toArray(), problems);
        for (Clause clause : goal.required())
            IntStream.of(
                            clause.kind == Clause.Kind.KEEP || clause.kind == Clause.Kind.MULTILIB
                                    ? Ids.NONE
                                    : clause.options)
                    .filter(installSet::isIn)
                    .limit(1)
                    .forEach(root -> solution.roots.add(root));
        for (int id : solution.packages) {
            if (goal.keepsInstalled()) {
                if (pool.isInstalled(id)) continue;
                solution.causes.put(id, new InstallSet.Choice(installSet.cause(id), installSet.causeClause(id)));
                if (withLinks) solution.link(pool, rules, installSet, id, weak);
                continue;
            }
            int top = id;
            while (installSet.cause(top) != InstallSet.REQUEST
                    && installSet.cause(installSet.cause(top)) != InstallSet.REQUEST) top = installSet.cause(top);
            solution.origins.add(installSet.causeClause(top).dependency);
            if (withLinks) solution.link(pool, rules, installSet, id, weak);
        }
        return solution;
    }

    private void link(Pool pool, Rules rules, InstallSet installSet, int id, boolean weak) {
        PackageData pkg = pool.get(id);
        for (Clause clause : rules.of(id)) {
            int provider = clause.kind == Clause.Kind.REQUIRES ? provider(installSet, id, clause) : -1;
            if (provider >= 0) links.add(new DependencyEdge(id, provider, false, clause.dependency));
        }
        for (Dependency weakDependency : weak ? pkg.dependencies(DependencyKind.RECOMMENDS) : List.<Dependency>of()) {
            for (Clause clause : rules.weak(weakDependency)) {
                int provider = Ids.contains(clause.options, id) ? -1 : provider(installSet, id, clause);
                if (provider >= 0) links.add(new DependencyEdge(id, provider, true, weakDependency));
            }
        }
        // A package that was installed for its Supplements, or to change a condition, provides nothing to its cause
        // but still needs an edge.
        int cause = installSet.cause(id);
        Clause clause = installSet.causeClause(id);
        if (cause == InstallSet.REQUEST) return;
        if (clause.kind == Clause.Kind.WEAK) {
            if (pkg.dependencies(DependencyKind.SUPPLEMENTS).contains(clause.dependency))
                links.add(new DependencyEdge(cause, id, true, clause.dependency));
        } else if (clause.kind != Clause.Kind.REQUIRES || provider(installSet, cause, clause) != id) {
            links.add(new DependencyEdge(cause, id, false, clause.dependency));
        }
    }

    /**
     * Returns the package that was installed for a clause, or else the best installed package that satisfies it, or -1.
     */
    private static int provider(InstallSet installSet, int owner, Clause clause) {
        int best = -1;
        for (int i = installSet.isActive(clause) ? clause.providerCount - 1 : -1; i >= 0; i--) {
            int option = clause.options[i];
            if (!installSet.isIn(option)) continue;
            if (installSet.cause(option) == owner
                    && installSet.causeClause(option).equals(clause)) return option;
            best = option;
        }
        return best;
    }
}
