package org.rpm4j.repo;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.Limits;

/**
 * Answers one request at a time. It makes forced choices first, and then takes the best option of the oldest open
 * clause that does not fail at once. Only if that runs into a dead end is the request done again under a SAT solver's veto.
 */
final class Search {
    private final Pool pool;
    private final Rules rules;
    private final Selection selection;
    private final Limits limits;
    private final boolean weak;

    Search(Pool pool, Rules rules, Limits limits, boolean weak) {
        this.pool = pool;
        this.rules = rules;
        this.selection = new Selection(pool.size(), rules);
        this.limits = limits;
        this.weak = weak;
    }

    /** Returns a valid set that meets the clauses, or else a partial one with its problems. */
    Solution solve(List<Clause> request, boolean withLinks) {
        selection.reset(rules.hopeless(), null);
        boolean possible = requireAll(request) && selection.propagate();
        boolean solved = possible && complete(id -> true);
        boolean gaveUp = false;
        if (possible && !solved) {
            SatOracle oracle = new SatOracle(rules, request, limits.solverConflicts());
            selection.reset(rules.hopeless(), null);
            solved = oracle.isSatisfiable() && requireAll(request) && selection.propagate() && complete(oracle::accept);
            gaveUp = oracle.gaveUp;
        }
        if (solved && weak) addWeak();
        List<Problem> problems = solved ? List.of() : diagnose(request, gaveUp);
        return Solution.of(pool, rules, selection, request, problems, withLinks, weak);
    }

    private boolean requireAll(List<Clause> request) {
        return request.stream().allMatch(clause -> selection.require(Selection.REQUEST, clause));
    }

    private boolean complete(IntPredicate allowed) {
        for (Selection.Choice choice = selection.nextChoice(); choice != null; choice = selection.nextChoice()) {
            if (!choose(choice, allowed)) return false;
        }
        return true;
    }

    private boolean choose(Selection.Choice choice, IntPredicate allowed) {
        Selection.Mark mark = selection.mark();
        for (int option : inOrder(choice.clause())) {
            if (!selection.isFree(option)) continue;
            selection.add(option, choice.owner(), choice.clause());
            if (selection.propagate() && allowed.test(option)) return true;
            selection.undo(mark);
        }
        return false;
    }

    /** Returns the options with those first that suit the set: among equals the hinted, and before them any whose other architecture is in at the same version. */
    private int[] inOrder(Clause clause) {
        IntStream matching = Arrays.stream(clause.options, 0, clause.wanted)
                .filter(option -> hasTwin(option)
                        && pool.get(option)
                                .arch()
                                .equals(pool.get(clause.options[0]).arch()));
        IntStream hinted = Arrays.stream(clause.options, 0, clause.peers > 1 ? clause.peers : 0)
                .filter(this::isHinted);
        return IntStream.concat(IntStream.concat(matching, hinted), IntStream.of(clause.options))
                .distinct()
                .toArray();
    }

    private boolean hasTwin(int id) {
        return IntStream.of(pool.named(pool.get(id).name()))
                .anyMatch(other -> selection.isIn(other)
                        && !pool.get(other).isSource()
                        && pool.get(other).evr().equals(pool.get(id).evr()));
    }

    private boolean isHinted(int id) {
        for (int i = 0; i < selection.size(); i++) {
            if (Arrays.binarySearch(rules.hintedBy(selection.member(i)), id) >= 0) return true;
        }
        return Stream.of(DependencyKind.SUPPLEMENTS, DependencyKind.ENHANCES)
                .flatMap(kind -> pool.get(id).dependencies(kind).stream())
                .anyMatch(wish -> trigger(wish).isPresent());
    }

    /** Returns a member that sets off a reverse weak dependency, if the set meets it. */
    private OptionalInt trigger(Dependency wish) {
        List<Clause> clauses = rules.weak(wish);
        if (!clauses.stream().allMatch(selection::holds)) return OptionalInt.empty();
        return clauses.stream()
                .flatMapToInt(clause -> IntStream.of(clause.options))
                .filter(selection::isIn)
                .findFirst();
    }

    /** Adds what is recommended or supplements the set, as long as the set stays valid. */
    private void addWeak() {
        Set<Long> tried = new HashSet<>();
        for (int before = -1; before < selection.size(); ) {
            before = selection.size();
            for (int i = 0; i < selection.size(); i++) {
                int owner = selection.member(i);
                for (Dependency wish : pool.get(owner).dependencies(DependencyKind.RECOMMENDS)) {
                    for (Clause clause : rules.weak(wish)) tryToMeet(owner, clause, tried);
                }
            }
            for (int id : rules.supplementing()) {
                if (IntStream.of(pool.named(pool.get(id).name())).anyMatch(selection::isIn)) continue;
                for (Dependency wish : pool.get(id).dependencies(DependencyKind.SUPPLEMENTS)) {
                    trigger(wish)
                            .ifPresent(owner ->
                                    tryToMeet(owner, Clause.choosing(Clause.Kind.WEAK, wish, new int[] {id}), tried));
                }
            }
        }
    }

    private void tryToMeet(int owner, Clause clause, Set<Long> tried) {
        if (selection.holds(clause)) return;
        Selection.Mark mark = selection.mark();
        for (int option : inOrder(clause)) {
            if (!selection.isFree(option)
                    || !Ids.contains(Arrays.copyOf(clause.options, clause.wanted), option)
                    || !tried.add(((long) owner << 32) | option)) continue;
            selection.add(option, owner, clause);
            if (selection.propagate() && complete(id -> true)) return;
            selection.undo(mark);
        }
    }

    /** Goes on past each clause that fails, taking the best option there is, to find the causes and a partial set. */
    private List<Problem> diagnose(List<Clause> request, boolean gaveUp) {
        Diagnosis diagnosis = new Diagnosis(pool, selection);
        selection.reset(new BitSet(), diagnosis::note);
        requireAll(request);
        selection.propagate();
        for (Selection.Choice choice = selection.nextChoice(); choice != null; choice = selection.nextChoice()) {
            int[] free = IntStream.of(inOrder(choice.clause()))
                    .filter(selection::isFree)
                    .toArray();
            selection.add(
                    IntStream.of(free)
                            .filter(id -> !rules.hopeless().get(id))
                            .findFirst()
                            .orElse(free[0]),
                    choice.owner(),
                    choice.clause());
            selection.propagate();
        }
        return gaveUp ? diagnosis.gaveUp(request.get(0), limits) : diagnosis.problems();
    }
}
