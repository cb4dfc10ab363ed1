package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;

/**
 * Plans one change to an installed system. It first tries to keep or replace every installed package, and lets packages
 * go only if that fails and the request allows it. Use a new instance for each request.
 */
public final class Planner {
    private static final int MAX_CHOICE_ROUNDS = 20;

    private final Solver solver;
    private final Pool pool;
    private final SystemRequests jobs;
    private final SystemFacts facts;
    private final SystemGoals goals;
    private final boolean best;
    private final boolean removes;
    private final List<String> warnings;
    private final BitSet overLimit = new BitSet();

    /** Selects the installed packages that the last successful search had to keep or replace. */
    private IntPredicate mustStay = id -> true;

    public Planner(Solver solver, SystemRequests jobs, SystemFacts facts) {
        this.solver = solver;
        this.pool = solver.pool;
        this.jobs = jobs;
        this.facts = facts;
        goals = new SystemGoals(solver, jobs);
        best = pool.options().best();
        removes = !jobs.erased.isEmpty();
        warnings = new ArrayList<>(jobs.requests.warnings);
    }

    public Plan plan() {
        if (!jobs.requests.failures.isEmpty()) return Plan.failed(jobs.requests.failures, warnings);
        Solution solution = solve(removes || pool.options().allowErasing());
        if (solution.problems.isEmpty() && eraseOverLimit(solution)) solution = solve(true);
        if (!solution.problems.isEmpty()) return Plan.failed(explain(solution), warnings);
        solution = preferInstalledNames(solution);
        Changes changes = new Changes(solver, solution, jobs.erased, overLimit);
        if (removes && pool.options().removesUnused()) removeUnused(changes);
        List<Failure> lost = changes.lostNames()
                .filter(this::isProtected)
                .mapToObj(id -> new Failure(
                        Failure.REQUEST,
                        Dependency.named(pool.get(id).name()),
                        "this would remove " + pool.get(id)
                                + (facts.isRunningKernel(pool.get(id).nevra())
                                        ? ", the running kernel"
                                        : ", which is protected"),
                        List.of()))
                .toList();
        if (!lost.isEmpty()) return Plan.failed(lost, warnings);
        BitSet chosen = changes.present;
        return new Plan(changes.added(), changes.removed(), solution.links, () -> skipped(chosen), List.of(), warnings);
    }

    private Solution solve(boolean mayErase) {
        mustStay = id -> !removes || jobs.locked.get(id);
        Solution solution = solver.solve(goals.goal(mustStay, best), true);
        if (solution.problems.isEmpty() || !mayErase || removes) return solution;
        mustStay = id -> isProtected(id) || jobs.locked.get(id);
        return solver.solve(goals.goal(mustStay, best), true);
    }

    private boolean isProtected(int id) {
        return facts.protectedNames().contains(pool.get(id).name())
                || (pool.options().protectsRunningKernel()
                        && facts.isRunningKernel(pool.get(id).nevra()));
    }

    private Solution preferInstalledNames(Solution first) {
        Solution solution = first;
        Set<List<Object>> tried = new HashSet<>();
        for (int round = 0; round < MAX_CHOICE_ROUNDS; round++) {
            Map<Clause, Integer> violated = goals.violatedChoices(solution);
            Optional<Clause> rule = violated.keySet().stream()
                    .filter(choice -> tried.add(List.of(choice.conditions[0], choice.dependency)))
                    .findFirst();
            if (rule.isEmpty()) break;
            goals.choiceRules.add(rule.get());
            Solution next = solver.solve(goals.goal(mustStay, best), true);
            if (next.problems.isEmpty() && !next.causes.containsKey(violated.get(rule.get()))) solution = next;
            else goals.choiceRules.remove(rule.get());
        }
        return solution;
    }

    /**
     * Marks the oldest versions of each install-only name that gains one beyond the limit, and returns whether there
     * are any.
     */
    private boolean eraseOverLimit(Solution solution) {
        int limit = pool.options().installOnlyLimit();
        Map<String, List<Integer>> versions = IntStream.of(solution.packages)
                .filter(solver.rules::isInstallOnly)
                .boxed()
                .collect(Collectors.groupingBy(
                        id -> pool.get(id).name() + "." + pool.get(id).arch()));
        for (List<Integer> ids : versions.values()) {
            if (limit == 0 || ids.stream().allMatch(pool::isInstalled)) continue;
            ids.stream()
                    .sorted(Comparator.<Integer, Boolean>comparing(pool::isInstalled)
                            .thenComparing(
                                    id -> !facts.isRunningKernel(pool.get(id).nevra()))
                            .thenComparing(id -> pool.get(id).evr(), Comparator.reverseOrder()))
                    .skip(limit)
                    .filter(pool::isInstalled)
                    .forEach(overLimit::set);
        }
        goals.erased.or(overLimit);
        return !overLimit.isEmpty();
    }

    private void removeUnused(Changes changes) {
        if (facts.dependencies().isEmpty()) {
            warnings.add("unused dependencies are not removed, because the system has no readable dnf history");
            return;
        }
        Set<String> dependencies = facts.dependencies().get();
        changes.removeUnused(new UnusedPackages(solver)
                .after(
                        changes.gone(),
                        id -> dependencies.contains(
                                        pool.get(id).name() + "." + pool.get(id).arch())
                                && !isProtected(id)
                                && !jobs.locked.get(id)
                                && !solver.rules.isInstallOnly(id)));
    }

    /** Narrows a failure to the installed packages that stand in the way, and adds the settings that would help. */
    private List<Failure> explain(Solution failed) {
        String remedy = best
                        && solver.solve(goals.goal(mustStay, false), false)
                                .problems
                                .isEmpty()
                ? "; an older version would do, with Resolver.Builder.best(false)"
                : "";
        Solution erasing = solver.solve(goals.goal(id -> false, best), false);
        List<Failure> problems = erasing.problems;
        if (problems.isEmpty()) {
            BitSet inTheWay = new Changes(solver, erasing, jobs.erased, overLimit).gone();
            problems = solver.solve(goals.goal(inTheWay::get, best), false).problems;
            if (problems.isEmpty()) problems = failed.problems;
            String names = namesOf(inTheWay);
            if (inTheWay.intersects(jobs.locked))
                remedy = "; that would remove "
                        + pool.get(inTheWay.stream()
                                .filter(jobs.locked::get)
                                .findFirst()
                                .orElseThrow()) + ", which is excluded";
            else if (!names.isEmpty())
                remedy += inTheWay.stream().anyMatch(this::isProtected)
                        ? "; that would remove " + names + ", and "
                                + pool.get(inTheWay.stream()
                                                .filter(this::isProtected)
                                                .findFirst()
                                                .orElseThrow())
                                        .name() + " is protected"
                        : "; to remove the installed " + names + ", use Resolver.Builder.allowErasing(true)";
        }
        String suffix = remedy;
        return problems.stream()
                .map(problem ->
                        new Failure(problem.owner(), problem.dependency(), problem.reason() + suffix, problem.chain()))
                .toList();
    }

    private String namesOf(BitSet ids) {
        return ids.stream().limit(3).mapToObj(id -> pool.get(id).toString()).collect(Collectors.joining(", "))
                + (ids.cardinality() > 3 ? " and more" : "");
    }

    private Map<Integer, String> skipped(BitSet chosen) {
        Map<Integer, String> reasons = new LinkedHashMap<>();
        Stream.concat(
                        jobs.requests.best.values().stream(),
                        goals.upgrades.values().stream().map(clause -> Arrays.copyOf(clause.options, clause.tiedCount)))
                .filter(top -> IntStream.of(top).noneMatch(chosen::get))
                .forEach(top -> reasons.computeIfAbsent(top[0], this::whyNot));
        return reasons;
    }

    private String whyNot(int id) {
        List<Failure> problems = solver.solve(id, false).problems;
        if (problems.isEmpty()) {
            Goal loose = forcing(id, goals.goal(any -> false, false));
            Solution erasing = solver.solve(loose, false);
            if (erasing.problems.isEmpty()) {
                BitSet inTheWay = new Changes(solver, erasing, jobs.erased, overLimit).gone();
                if (!inTheWay.isEmpty()) return "it does not fit the installed " + namesOf(inTheWay);
            }
            problems = erasing.problems;
        }
        if (problems.isEmpty()) return "it does not fit the other changes";
        Failure first = problems.get(0);
        return (first.owner() == Failure.REQUEST || first.owner() == id ? "" : pool.get(first.owner()) + ": ")
                + first.reason();
    }

    private Goal forcing(int id, Goal goal) {
        return new Goal(
                Stream.concat(Stream.of(solver.exactly(id)), goal.required().stream())
                        .toList(),
                goal.wishes(),
                goal.forbidden(),
                any -> false,
                true);
    }
}
