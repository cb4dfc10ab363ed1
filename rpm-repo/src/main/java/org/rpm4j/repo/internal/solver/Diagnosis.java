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

/** Puts the clauses that failed in a search into words, each with the chain that led to it. */
final class Diagnosis {
    private static final int NAMED = 3;

    private final Pool pool;
    private final InstallSet installSet;
    private final Set<InstallSet.Choice> failed = new LinkedHashSet<>();

    Diagnosis(Pool pool, InstallSet installSet) {
        this.pool = pool;
        this.installSet = installSet;
    }

    void note(int owner, Clause clause) {
        failed.add(new InstallSet.Choice(owner, clause));
    }

    List<Failure> problems() {
        Map<String, Failure> problems = new LinkedHashMap<>();
        for (InstallSet.Choice failure : failed) {
            int owner = failure.owner();
            PackageData holder = owner == InstallSet.REQUEST ? null : pool.get(owner);
            Failure problem =
                    new Failure(owner, failure.clause().dependency, reason(owner, failure.clause()), chainTo(owner));
            // Two versions of a name each object to the other, and that is one problem.
            problems.putIfAbsent(
                    (failure.clause().kind == Clause.Kind.SAME_NAME ? "" : holder) + problem.reason(), problem);
        }
        return List.copyOf(problems.values());
    }

    /** If the set that was built without the solver turns out valid, there is no problem after all. */
    List<Failure> gaveUp(Clause request, Limits limits) {
        if (failed.isEmpty()) return List.of();
        int asked = request.options.length == 0 ? Failure.REQUEST : request.options[0];
        return List.of(new Failure(
                asked,
                request.dependency,
                "gave up after " + limits.solverConflicts()
                        + " dead ends, so there may still be an answer; raise the limit with Limits.withSolverConflicts",
                List.of()));
    }

    private List<Need> chainTo(int id) {
        List<Need> chain = new ArrayList<>();
        for (int at = id;
                at != InstallSet.REQUEST && installSet.cause(at) != InstallSet.REQUEST;
                at = installSet.cause(at)) {
            chain.add(new Need(installSet.cause(at), at, false, installSet.causeClause(at).dependency));
        }
        Collections.reverse(chain);
        return chain;
    }

    private String reason(int owner, Clause clause) {
        if (clause.kind == Clause.Kind.UNUSABLE)
            return "the dependency " + Syntax.quote(clause.dependency.toString()) + " is malformed or too complex";
        if (clause.options.length == 0)
            return clause.kind == Clause.Kind.REQUIRES || clause.given.length == 0
                    ? lacking(clause)
                    : clash(owner, clause, clause.given[0]);
        String excuses = IntStream.of(clause.options)
                .limit(NAMED)
                .mapToObj(option -> clash(installSet.cause(option), installSet.causeClause(option), option))
                .collect(Collectors.joining(", and "));
        return "no provider of " + clause.dependency + " can be installed: " + excuses
                + (clause.options.length > NAMED ? ", and so on" : "");
    }

    private String lacking(Clause clause) {
        Dependency need = clause.dependency;
        if (clause.kind == Clause.Kind.CONFLICTS) return "the conflict " + need + " always applies";
        if (clause.kind == Clause.Kind.TWIN)
            return "its architecture is a lesser one, and there is no " + need + " for " + pool.arch;
        return "nothing provides " + need + (need.isRich() ? "" : UnavailableReasons.providing(pool, need));
    }

    private String clash(int owner, Clause clause, int other) {
        String subject =
                owner == InstallSet.REQUEST ? "the request" : pool.get(owner).toString();
        return switch (clause.kind) {
            case SAME_NAME ->
                "only one of " + pool.get(Math.min(owner, other)) + " and " + pool.get(Math.max(owner, other))
                        + " can be installed";
            case TWIN -> subject + " comes only with " + pool.get(other);
            case OBSOLETES -> subject + " obsoletes " + pool.get(other);
            case CONFLICTS -> subject + " conflicts with " + pool.get(other) + " by " + clause.dependency;
            default -> "with " + pool.get(other) + ", " + subject + " would lack " + clause.dependency;
        };
    }
}
