package org.rpm4j.repo.internal.solver;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rpm4j.repo.internal.model.Ids;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.ISolver;
import org.sat4j.specs.TimeoutException;

/**
 * Uses Sat4j to check whether a request is still satisfiable after some decisions, which are its assumptions. Sat4j's
 * model is never used, so packages are still chosen in dnf's order of preference.
 */
final class SatOracle {
    private final ISolver solver = SolverFactory.newDefault();
    private final Map<Integer, Integer> variables = new HashMap<>();
    private final Ids unvisited = new Ids();
    private final IntPredicate impossible;

    private final long budget;
    private boolean contradictory;
    private long spent;
    /** Whether a check was aborted because the conflict budget ran out. */
    boolean gaveUp;

    /** Encodes the request and the clauses of every package that is reachable from it. */
    SatOracle(Rules rules, Goal goal, Map<Integer, Clause> multilibClauses, long budget) {
        impossible = goal.forbidden().or(rules::isUninstallable);
        List<Clause> request = goal.required();

        this.budget = budget;
        Ids reached = new Ids();
        request.forEach(this::reach);
        goal.wishes().forEach(this::reach);
        while (unvisited.size() > 0) {
            int id = unvisited.pop();
            reached.add(id);
            for (Clause clause : rules.of(id)) reach(clause);
            if (multilibClauses.containsKey(id)) reach(multilibClauses.get(id));
        }
        solver.newVar(variables.size());
        try {
            for (Clause clause : request) add(InstallSet.REQUEST, clause);
            for (int id : reached.toArray()) {
                for (Clause clause : rules.of(id)) add(id, clause);
                if (multilibClauses.containsKey(id)) add(id, multilibClauses.get(id));
            }
        } catch (ContradictionException e) {
            contradictory = true;
        }
    }

    private void reach(Clause clause) {
        for (int option : clause.options) {
            if (!impossible.test(option) && variables.putIfAbsent(option, variables.size() + 1) == null)
                unvisited.add(option);
        }
    }

    private void add(int owner, Clause clause) throws ContradictionException {
        VecInt literals = new VecInt();
        if (owner != InstallSet.REQUEST) literals.push(-variable(owner));
        for (int condition : clause.conditions) {
            if (variable(condition) == 0) return;
            literals.push(-variable(condition));
        }
        for (int option : clause.options) {
            if (variable(option) != 0) literals.push(variable(option));
        }
        solver.addClause(literals);
    }

    private int variable(int id) {
        return variables.getOrDefault(id, 0);
    }

    /** Returns whether the request can be satisfied with all the given packages installed. */
    boolean isSatisfiable(IntStream packages) {
        if (contradictory || gaveUp) return false;
        VecInt chosen = new VecInt(packages.map(this::variable).toArray());
        try {
            // A limit in conflicts needs no timer thread.
            solver.setTimeoutOnConflicts((int) Math.max(1, Math.min(budget - spent, Integer.MAX_VALUE)));
            long before = conflicts();
            boolean satisfiable = solver.isSatisfiable(chosen);
            spent += Math.max(0, conflicts() - before);
            return satisfiable;
        } catch (TimeoutException e) {
            gaveUp = true;
            return false;
        }
    }

    private long conflicts() {
        return solver.getStat().getOrDefault("conflicts", 0).longValue();
    }
}
