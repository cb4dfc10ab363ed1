package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.Limits;
import org.rpm4j.repo.internal.model.Ids;

/**
 * Answers one request at a time. It makes forced choices first, and then takes the best option of the oldest open
 * clause that does not fail at once. Only if that runs into a dead end is the request done again under a SAT solver's
 * veto.
 */
final class Search {
    private static final int MAX_ROUNDS = 50;

    private final Pool pool;
    private final Rules rules;
    private final InstallSet installSet;
    private final Limits limits;
    private final boolean weak;

    /** The choices among equals that led to the present set. */
    private final List<Branch> branches = new ArrayList<>();

    /** For some clauses, the option that an earlier round found to be in the set anyway. */
    private final Map<Clause, Integer> unavoidable = new HashMap<>();

    private record Branch(Clause clause, int taken) {}

    Search(Pool pool, Rules rules, Limits limits, boolean weak) {
        this.pool = pool;
        this.rules = rules;
        this.installSet = new InstallSet(pool.size(), rules);
        this.limits = limits;
        this.weak = weak;
    }

    /** Returns a valid set that meets the clauses, or else a partial one with its problems. */
    Solution solve(List<Clause> request, boolean withLinks) {
        installSet.twins = Map.of();
        Solution solution = search(request, withLinks);
        // The rule for twins takes a walk over all that the request can reach, so it waits until it matters.
        if (IntStream.of(solution.members).noneMatch(id -> MultilibRules.isInferiorArch(pool, id))) return solution;
        installSet.twins = MultilibRules.clauses(pool, rules, request);
        return installSet.twins.isEmpty() ? solution : search(request, withLinks);
    }

    /** As libsolv does, takes back a choice if one of its equals came in later, since that may meet the need alone. */
    private Solution search(List<Clause> request, boolean withLinks) {
        unavoidable.clear();
        Solution solution = searchOnce(request, withLinks);
        Set<Branch> tried = new HashSet<>();
        for (int round = 0; round < MAX_ROUNDS && solution.problems.isEmpty() && findUnavoidable(tried); round++) {
            Solution next = searchOnce(request, withLinks);
            if (!next.problems.isEmpty()) break;
            solution = next;
        }
        return solution;
    }

    private boolean findUnavoidable(Set<Branch> tried) {
        tried.addAll(branches);
        for (int i = branches.size() - 1; i >= 0; i--) {
            Clause clause = branches.get(i).clause();
            for (int peer = 0;
                    peer < clause.peers && installSet.isIn(branches.get(i).taken());
                    peer++) {
                if (installSet.isIn(clause.options[peer]) && tried.add(new Branch(clause, clause.options[peer]))) {
                    unavoidable.put(clause, clause.options[peer]);
                    return true;
                }
            }
        }
        return false;
    }

    private Solution searchOnce(List<Clause> request, boolean withLinks) {
        branches.clear();
        installSet.reset(rules::isHopeless, null);
        boolean possible = requireAll(request) && installSet.propagate();
        boolean solved = possible && complete(id -> true);
        boolean gaveUp = false;
        if (possible && !solved) {
            SatOracle oracle = new SatOracle(rules, request, installSet.twins, limits.solverConflicts());
            installSet.reset(rules::isHopeless, null);
            solved =
                    oracle.isSatisfiable() && requireAll(request) && installSet.propagate() && complete(oracle::accept);
            gaveUp = oracle.gaveUp;
        }
        if (solved && weak) addWeak();
        List<Failure> problems = solved ? List.of() : diagnose(request, gaveUp);
        return Solution.of(pool, rules, installSet, request, problems, withLinks, weak);
    }

    private boolean requireAll(List<Clause> request) {
        return request.stream().allMatch(clause -> installSet.require(InstallSet.REQUEST, clause));
    }

    private boolean complete(IntPredicate allowed) {
        for (InstallSet.Choice choice = installSet.nextChoice(); choice != null; choice = installSet.nextChoice()) {
            if (!choose(choice, allowed)) return false;
        }
        return true;
    }

    private boolean choose(InstallSet.Choice choice, IntPredicate allowed) {
        InstallSet.Mark mark = installSet.mark();
        for (int option : inOrder(choice.clause())) {
            if (!installSet.isFree(option)) continue;
            installSet.add(option, choice.owner(), choice.clause());
            if (installSet.propagate() && allowed.test(option)) {
                if (choice.clause().peers > 1) branches.add(new Branch(choice.clause(), option));
                return true;
            }
            installSet.undo(mark);
        }
        return false;
    }

    /**
     * Returns the options with those first that suit the set: among equals the hinted, and before them any whose other
     * architecture is in at the same version.
     */
    private int[] inOrder(Clause clause) {
        IntStream matching = Arrays.stream(clause.options, 0, clause.wanted)
                .filter(option -> hasTwin(option)
                        && pool.get(option)
                                .arch()
                                .equals(pool.get(clause.options[0]).arch()));
        IntStream hinted = Arrays.stream(clause.options, 0, clause.peers > 1 ? clause.peers : 0)
                .filter(this::isHinted);
        IntStream known = Stream.ofNullable(unavoidable.get(clause)).mapToInt(id -> id);
        return IntStream.concat(
                        IntStream.concat(known, IntStream.concat(matching, hinted)), IntStream.of(clause.options))
                .distinct()
                .toArray();
    }

    private boolean hasTwin(int id) {
        return IntStream.of(pool.named(pool.get(id).name()))
                .anyMatch(other -> installSet.isIn(other)
                        && !pool.get(other).isSource()
                        && pool.get(other).evr().equals(pool.get(id).evr()));
    }

    private boolean isHinted(int id) {
        for (int i = 0; i < installSet.size(); i++) {
            if (Arrays.binarySearch(rules.hintedBy(installSet.member(i)), id) >= 0) return true;
        }
        return Stream.of(DependencyKind.SUPPLEMENTS, DependencyKind.ENHANCES)
                .flatMap(kind -> pool.get(id).dependencies(kind).stream())
                .anyMatch(wish -> trigger(wish).isPresent());
    }

    /** Returns a member that sets off a reverse weak dependency, if the set meets it. */
    private OptionalInt trigger(Dependency wish) {
        List<Clause> clauses = rules.weak(wish);
        if (!clauses.stream().allMatch(installSet::holds)) return OptionalInt.empty();
        return clauses.stream()
                .flatMapToInt(clause -> IntStream.of(clause.options))
                .filter(installSet::isIn)
                .findFirst();
    }

    /** Adds what is recommended or supplements the set, as long as the set stays valid. */
    private void addWeak() {
        Set<Long> tried = new HashSet<>();
        for (int before = -1; before < installSet.size(); ) {
            before = installSet.size();
            for (int i = 0; i < installSet.size(); i++) {
                int owner = installSet.member(i);
                for (Dependency wish : pool.get(owner).dependencies(DependencyKind.RECOMMENDS)) {
                    for (Clause clause : rules.weak(wish)) tryToMeet(owner, clause, tried);
                }
            }
            for (int id : rules.supplementing()) {
                if (IntStream.of(pool.named(pool.get(id).name())).anyMatch(installSet::isIn)) continue;
                for (Dependency wish : pool.get(id).dependencies(DependencyKind.SUPPLEMENTS)) {
                    trigger(wish)
                            .ifPresent(owner ->
                                    tryToMeet(owner, Clause.choosing(Clause.Kind.WEAK, wish, new int[] {id}), tried));
                }
            }
        }
    }

    private void tryToMeet(int owner, Clause clause, Set<Long> tried) {
        if (installSet.holds(clause)) return;
        InstallSet.Mark mark = installSet.mark();
        for (int option : inOrder(clause)) {
            if (!installSet.isFree(option)
                    || !Ids.contains(Arrays.copyOf(clause.options, clause.wanted), option)
                    || !tried.add(((long) owner << 32) | option)) continue;
            installSet.add(option, owner, clause);
            if (installSet.propagate() && complete(id -> true)) return;
            installSet.undo(mark);
        }
    }

    /** Goes on past each clause that fails, taking the best option there is, to find the causes and a partial set. */
    private List<Failure> diagnose(List<Clause> request, boolean gaveUp) {
        Diagnosis diagnosis = new Diagnosis(pool, installSet);
        installSet.reset(id -> false, diagnosis::note);
        requireAll(request);
        installSet.propagate();
        for (InstallSet.Choice choice = installSet.nextChoice(); choice != null; choice = installSet.nextChoice()) {
            int[] free = IntStream.of(inOrder(choice.clause()))
                    .filter(installSet::isFree)
                    .toArray();
            installSet.add(
                    IntStream.of(free)
                            .filter(id -> !rules.isHopeless(id))
                            .findFirst()
                            .orElse(free[0]),
                    choice.owner(),
                    choice.clause());
            installSet.propagate();
        }
        return gaveUp ? diagnosis.gaveUp(request.get(0), limits) : diagnosis.problems();
    }
}
