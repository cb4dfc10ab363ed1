package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.Limits;
import org.rpm4j.repo.internal.model.Ids;

/**
 * Solves one request at a time by greedy search. It runs unit propagation, then satisfies the next open clause with the
 * best option that propagates without a conflict, and repeats. If the greedy search fails, {@link SatOracle} finds the
 * first decision that made the request unsatisfiable, and the search goes on without it. Not thread-safe.
 */
final class Search {
    private static final int MAX_ROUNDS = 50;

    private final Pool pool;
    private final Rules rules;
    private final InstallSet installSet;
    private final Limits limits;
    private final boolean weak;

    /** The decisions between tied options that led to the current install set. */
    private final List<Branch> branches = new ArrayList<>();

    /** The option to try first for a clause, because an earlier round installed that package anyway. */
    private final Map<Clause, Integer> unavoidable = new HashMap<>();

    private record Branch(Clause clause, int taken) {}

    /** The decisions that led to the current install set, in order. */
    private final List<Decision> decisions = new ArrayList<>();

    /** A package that was chosen for a clause, with the state to go back to if that was wrong. */
    private record Decision(int id, Clause clause, InstallSet.Mark before, int branches, int nextWish) {}

    private Goal goal = Goal.of(List.of());
    private int nextWish;

    Search(Pool pool, Rules rules, Limits limits, boolean weak) {
        this.pool = pool;
        this.rules = rules;
        this.installSet = new InstallSet(pool.size(), rules);
        this.limits = limits;
        this.weak = weak;
    }

    /** Returns a solution that satisfies the request, or else a partial one with its problems. */
    Solution solve(Goal wanted, boolean withLinks) {
        goal = wanted;
        try {
            return solve(wanted.required(), withLinks);
        } finally {
            goal = Goal.of(List.of());
            decisions.clear();
        }
    }

    private Solution solve(List<Clause> request, boolean withLinks) {
        installSet.multilibClauses = Map.of();
        Solution solution = search(request, withLinks);
        // Generating multilib clauses traverses everything that the request can reach, so do it only when needed.
        if (IntStream.of(solution.packages)
                .noneMatch(id -> !pool.isInstalled(id) && MultilibRules.isInferiorArch(pool, id))) return solution;
        installSet.multilibClauses = MultilibRules.clauses(pool, rules, request);
        return installSet.multilibClauses.isEmpty() ? solution : search(request, withLinks);
    }

    /**
     * Searches, and then minimizes the solution as libsolv does: a decision is revised if a tied alternative was
     * installed later anyway, since that package may satisfy the clause alone.
     */
    private Solution search(List<Clause> request, boolean withLinks) {
        unavoidable.clear();
        Solution solution = searchOnce(request, withLinks);
        Map<Clause, Ids> tried = new HashMap<>();
        for (int round = 0; round < MAX_ROUNDS && solution.problems.isEmpty() && findUnavoidable(tried); round++) {
            Solution next = searchOnce(request, withLinks);
            if (!next.problems.isEmpty()) break;
            solution = next;
        }
        return solution;
    }

    private boolean findUnavoidable(Map<Clause, Ids> tried) {
        for (Branch branch : branches) markTried(tried, branch.clause(), branch.taken());
        for (int i = branches.size() - 1; i >= 0; i--) {
            Clause clause = branches.get(i).clause();
            for (int peer = 0;
                    peer < clause.tiedCount && installSet.isIn(branches.get(i).taken());
                    peer++) {
                if (installSet.isIn(clause.options[peer]) && markTried(tried, clause, clause.options[peer])) {
                    unavoidable.put(clause, clause.options[peer]);
                    return true;
                }
            }
        }
        return false;
    }

    /** Records that an option of a clause has been tried, and returns false if it had been before. */
    private static boolean markTried(Map<Clause, Ids> tried, Clause clause, int option) {
        Ids options = tried.computeIfAbsent(clause, key -> new Ids());
        if (Ids.contains(options.toArray(), option)) return false;
        options.add(option);
        return true;
    }

    private Solution searchOnce(List<Clause> request, boolean withLinks) {
        branches.clear();
        decisions.clear();
        nextWish = 0;
        installSet.reset(goal.forbidden().or(rules::isUninstallable), null);
        boolean possible = requireAll(request) && installSet.propagate();
        boolean solved = possible && complete();
        boolean gaveUp = false;
        if (possible && !solved) {
            SatOracle oracle = new SatOracle(rules, goal, installSet.multilibClauses, limits.solverConflicts());
            solved = oracle.isSatisfiable(IntStream.empty()) && repair(oracle);
            gaveUp = oracle.gaveUp;
        }
        if (solved && weak) addWeak();
        List<Failure> problems = solved ? List.of() : diagnose(request, gaveUp);
        return Solution.of(pool, rules, installSet, goal, problems, withLinks, weak);
    }

    private boolean requireAll(List<Clause> request) {
        return request.stream().allMatch(clause -> installSet.require(InstallSet.REQUEST, clause));
    }

    /** Decides the requests, then the wishes, and then the dependencies. It returns false at a dead end. */
    private boolean complete() {
        while (true) {
            InstallSet.Choice choice = installSet.nextChoice();
            if (nextWish < goal.wishes().size() && (choice == null || choice.clause().kind != Clause.Kind.REQUEST)) {
                Clause wish = goal.wishes().get(nextWish);
                boolean granted = installSet.holds(wish) || choose(InstallSet.REQUEST, wish, wish.options);
                Optional<Clause> stuck = granted ? Optional.empty() : requestStuckWith(wish);
                if (stuck.isEmpty()) nextWish++;
                else if (!retreatFor(stuck.get())) return false;
            } else if (choice == null) {
                return true;
            } else if (!choose(choice.owner(), choice.clause(), inOrder(choice.clause()))) {
                return false;
            }
        }
    }

    /**
     * Completes a search that is at a dead end. Each round finds the first wrong decision by bisection, and rules it
     * out.
     */
    private boolean repair(SatOracle oracle) {
        int good = 0;
        do {
            int bad = decisions.size();
            while (bad - good > 1) {
                int middle = (good + bad) >>> 1;
                if (oracle.isSatisfiable(decisions.stream().limit(middle).mapToInt(Decision::id))) good = middle;
                else bad = middle;
            }
            if (oracle.gaveUp || good == bad) return false;
            if (!revoke(good)) return false;
        } while (!complete());
        return true;
    }

    /** Goes back to before a decision and forbids its package. It returns false at a dead end. */
    private boolean revoke(int decision) {
        Decision wrong = decisions.get(decision);
        installSet.undo(wrong.before());
        decisions.subList(decision, decisions.size()).clear();
        branches.subList(wrong.branches(), branches.size()).clear();
        nextWish = wrong.nextWish();
        installSet.forbid(wrong.id(), InstallSet.REQUEST, wrong.clause());
        return installSet.propagate();
    }

    /**
     * A package that cannot be upgraded often cannot stay either, because an earlier upgrade took away what it needs.
     */
    private Optional<Clause> requestStuckWith(Clause wish) {
        return IntStream.of(wish.options)
                .mapToObj(installSet::openRequestsWith)
                .flatMap(List::stream)
                .filter(clause -> !canSatisfy(clause))
                .findFirst();
    }

    /**
     * Revokes the earliest decision after which propagation alone rules out a clause. This is far cheaper than asking
     * the SAT solver.
     */
    private boolean retreatFor(Clause stuck) {
        for (int decision = decisions.size() - 1; decision >= 0; decision--) {
            installSet.undo(decisions.get(decision).before());
            if (canSatisfy(stuck)) return revoke(decision);
        }
        return false;
    }

    private boolean canSatisfy(Clause clause) {
        if (installSet.holds(clause)) return true;
        InstallSet.Mark mark = installSet.mark();
        for (int option : clause.options) {
            if (!installSet.isFree(option)) continue;
            installSet.add(option, InstallSet.REQUEST, clause);
            boolean fits = installSet.propagate();
            installSet.undo(mark);
            if (fits) return true;
        }
        return false;
    }

    private boolean choose(int owner, Clause clause, int[] options) {
        InstallSet.Mark mark = installSet.mark();
        for (int option : options) {
            if (!installSet.isFree(option)) continue;
            installSet.add(option, owner, clause);
            if (installSet.propagate()) {
                decisions.add(new Decision(option, clause, mark, branches.size(), nextWish));
                if (clause.tiedCount > 1) branches.add(new Branch(clause, option));
                return true;
            }
            installSet.undo(mark);
        }
        return false;
    }

    /**
     * Returns the options of a clause in the order in which to try them: the one that minimization selected, those
     * whose build for another architecture is installed at the same version, tied options that a weak dependency
     * favours, and then the rest by rank.
     */
    private int[] inOrder(Clause clause) {
        if (clause.options.length == 1
                || (clause.options.length > 0 && isPresent(clause.options[0]) && clause.kind == Clause.Kind.REQUEST))
            return clause.options;
        IntStream matching = Arrays.stream(clause.options, 0, clause.providerCount)
                .filter(option -> hasInstalledCounterpart(option)
                        && pool.get(option)
                                .arch()
                                .equals(pool.get(clause.options[0]).arch()));
        IntStream hinted = Arrays.stream(clause.options, 0, clause.tiedCount > 1 ? clause.tiedCount : 0)
                .filter(this::isHinted);
        IntStream known = Stream.ofNullable(unavoidable.get(clause)).mapToInt(id -> id);
        return IntStream.concat(
                        IntStream.concat(known, IntStream.concat(matching, hinted)), IntStream.of(clause.options))
                .distinct()
                .toArray();
    }

    private boolean hasInstalledCounterpart(int id) {
        return IntStream.of(pool.named(pool.get(id).name()))
                .anyMatch(other -> installSet.isIn(other)
                        && !pool.get(other).isSource()
                        && pool.get(other).evr().equals(pool.get(id).evr()));
    }

    private boolean isHinted(int id) {
        if (pool.isExcludedFromWeak(id) || !goal.weak().test(id)) return false;
        for (int i = 0; i < installSet.size(); i++) {
            if (Arrays.binarySearch(rules.hintedBy(installSet.packageAt(i)), id) >= 0) return true;
        }
        return Stream.of(DependencyKind.SUPPLEMENTS, DependencyKind.ENHANCES)
                .flatMap(kind -> pool.get(id).dependencies(kind).stream())
                .anyMatch(weakDependency -> trigger(weakDependency).isPresent());
    }

    /**
     * Returns an installed package that triggers a Supplements or Enhances dependency, or empty if the install set does
     * not satisfy it.
     */
    private OptionalInt trigger(Dependency weakDependency) {
        List<Clause> clauses = rules.weak(weakDependency);
        if (!clauses.stream().allMatch(installSet::holds)) return OptionalInt.empty();
        return clauses.stream()
                .flatMapToInt(clause -> IntStream.of(clause.options))
                .filter(installSet::isIn)
                .findFirst();
    }

    /**
     * Installs weak dependencies (Recommends and Supplements), skipping any that would make the install set invalid.
     */
    private void addWeak() {
        Set<Long> tried = new HashSet<>();
        for (int before = -1; before < installSet.size(); ) {
            before = installSet.size();
            for (int i = 0; i < installSet.size(); i++) {
                int owner = installSet.packageAt(i);
                if (isPresent(owner)) continue;
                for (Dependency weakDependency : pool.get(owner).dependencies(DependencyKind.RECOMMENDS)) {
                    for (Clause clause : rules.weak(weakDependency)) tryToSatisfy(owner, clause, tried);
                }
            }
            for (int id : rules.supplementing()) {
                if (IntStream.of(pool.named(pool.get(id).name())).anyMatch(installSet::isIn)) continue;
                for (Dependency weakDependency : pool.get(id).dependencies(DependencyKind.SUPPLEMENTS)) {
                    if (goal.keepsInstalled() && isTriggeredByKeptPackages(weakDependency)) continue;
                    trigger(weakDependency)
                            .ifPresent(owner -> tryToSatisfy(
                                    owner, Clause.choosing(Clause.Kind.WEAK, weakDependency, new int[] {id}), tried));
                }
            }
        }
    }

    private boolean isPresent(int id) {
        return goal.keepsInstalled() && pool.isInstalled(id);
    }

    private boolean isTriggeredByKeptPackages(Dependency supplement) {
        return rules.weak(supplement).stream()
                .allMatch(clause -> !installSet.isActive(clause)
                        || IntStream.of(clause.options).anyMatch(id -> isPresent(id) && installSet.isIn(id)));
    }

    private void tryToSatisfy(int owner, Clause clause, Set<Long> tried) {
        if (installSet.holds(clause)) return;
        InstallSet.Mark mark = installSet.mark();
        for (int option : inOrder(clause)) {
            if (!installSet.isFree(option)
                    || pool.isExcludedFromWeak(option)
                    || !goal.weak().test(option)
                    || !Ids.contains(Arrays.copyOf(clause.options, clause.providerCount), option)
                    || !tried.add(((long) owner << 32) | option)) continue;
            installSet.add(option, owner, clause);
            if (installSet.propagate() && complete()) return;
            installSet.undo(mark);
        }
    }

    /**
     * Repeats a failed search without stopping at conflicts, always taking the best available option, to collect the
     * problems and a partial install set.
     */
    private List<Failure> diagnose(List<Clause> request, boolean gaveUp) {
        Diagnosis diagnosis = new Diagnosis(pool, installSet);
        installSet.reset(goal.forbidden(), diagnosis::recordViolation);
        requireAll(request);
        installSet.propagate();
        for (InstallSet.Choice choice = installSet.nextChoice(); choice != null; choice = installSet.nextChoice()) {
            int[] free = IntStream.of(inOrder(choice.clause()))
                    .filter(installSet::isFree)
                    .toArray();
            installSet.add(
                    IntStream.of(free)
                            .filter(id -> !rules.isUninstallable(id))
                            .findFirst()
                            .orElse(free[0]),
                    choice.owner(),
                    choice.clause());
            installSet.propagate();
        }
        return gaveUp ? diagnosis.gaveUp(request.get(0), limits) : diagnosis.problems();
    }
}
