package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * Collects the violated clauses of a failed search and explains each as a {@link Failure}, with the dependency chain
 * that led to it.
 */
final class Diagnosis {
    private static final int MAX_PROVIDERS_SHOWN = 3;

    private final Pool pool;
    private final InstallSet installSet;
    private final Set<InstallSet.Choice> failed = new LinkedHashSet<>();

    Diagnosis(Pool pool, InstallSet installSet) {
        this.pool = pool;
        this.installSet = installSet;
    }

    void recordViolation(int owner, Clause clause) {
        failed.add(new InstallSet.Choice(owner, clause));
    }

    List<Failure> problems() {
        Map<String, Failure> problems = new LinkedHashMap<>();
        for (InstallSet.Choice failure : failed) {
            int owner = failure.owner();
            PackageData holder = owner == InstallSet.REQUEST ? null : pool.get(owner);
            Failure problem =
                    new Failure(owner, failure.clause().dependency, reason(owner, failure.clause()), chainTo(owner));
            // Two versions of a package each have a clause against the other. Report that as one problem.
            problems.putIfAbsent(
                    (failure.clause().kind == Clause.Kind.SAME_NAME ? "" : holder) + problem.reason(), problem);
        }
        return List.copyOf(problems.values());
    }

    /**
     * Returns the failure to report when the SAT solver reached its conflict limit. The list is empty if the diagnostic
     * pass violated no clause, because its install set is then a valid solution.
     */
    List<Failure> gaveUp(Clause request, Limits limits) {
        if (failed.isEmpty()) return List.of();
        int requested = request.options.length == 0 ? Failure.REQUEST : request.options[0];
        return List.of(new Failure(
                requested,
                request.dependency,
                "gave up after " + limits.solverConflicts()
                        + " solver conflicts, so there may still be a solution; raise the limit with Limits.withSolverConflicts",
                List.of()));
    }

    private List<DependencyEdge> chainTo(int id) {
        List<DependencyEdge> chain = new ArrayList<>();
        for (int at = id;
                at != InstallSet.REQUEST && installSet.cause(at) != InstallSet.REQUEST;
                at = installSet.cause(at)) {
            chain.add(new DependencyEdge(installSet.cause(at), at, false, installSet.causeClause(at).dependency));
        }
        Collections.reverse(chain);
        return chain;
    }

    private String reason(int owner, Clause clause) {
        if (clause.kind == Clause.Kind.UNUSABLE)
            return "the dependency " + Syntax.quote(clause.dependency.toString()) + " is malformed or too complex";
        if (clause.options.length == 0)
            return clause.kind == Clause.Kind.REQUIRES
                            || clause.kind == Clause.Kind.MULTILIB
                            || clause.conditions.length == 0
                    ? describeMissing(clause)
                    : describeConflict(owner, clause, clause.conditions[0]);
        String reasons = IntStream.of(clause.options)
                .limit(MAX_PROVIDERS_SHOWN)
                .mapToObj(option -> installSet.hasCause(option)
                        ? describeConflict(installSet.cause(option), installSet.causeClause(option), option)
                        : label(option) + " is ruled out")
                .collect(Collectors.joining(", and "));
        return (clause.kind == Clause.Kind.KEEP
                        ? "the installed " + clause.dependency + " can be neither kept nor replaced: "
                        : "no provider of " + clause.dependency + " can be installed: ")
                + reasons
                + (clause.options.length > MAX_PROVIDERS_SHOWN ? ", and so on" : "");
    }

    private String label(int id) {
        return (pool.isInstalled(id) ? "the installed " : "") + pool.get(id);
    }

    private String describeMissing(Clause clause) {
        Dependency need = clause.dependency;
        if (clause.kind == Clause.Kind.CONFLICTS) return "the conflict " + need + " always applies";
        if (clause.kind == Clause.Kind.MULTILIB)
            return "it has an inferior architecture, and there is no " + need + " for " + pool.arch;
        return "nothing provides " + need + (need.isRich() ? "" : UnavailableReasons.providing(pool, need));
    }

    private String describeConflict(int owner, Clause clause, int other) {
        String subject = owner == InstallSet.REQUEST ? "the request" : label(owner);
        return switch (clause.kind) {
            case SAME_NAME ->
                "only one of " + label(Math.min(owner, other)) + " and " + label(Math.max(owner, other))
                        + " can be installed";
            case MULTILIB -> subject + " must be installed together with " + pool.get(other);
            case OBSOLETES -> subject + " obsoletes " + label(other);
            case CONFLICTS -> subject + " conflicts with " + label(other) + " by " + clause.dependency;
            default -> "with " + pool.get(other) + ", " + subject + " would lack " + clause.dependency;
        };
    }
}
