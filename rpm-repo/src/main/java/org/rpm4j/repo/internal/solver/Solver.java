package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.concurrent.Lazy;

/**
 * The entry point for solving requests over one pool. Thread-safe: each concurrent call uses its own {@link Search},
 * which later calls reuse.
 */
public final class Solver {
    public final Pool pool;
    public final Rules rules;
    private final Limits limits;
    final boolean weak;
    private final Lazy<Solver> unfiltered;

    private final Queue<Search> idle = new ConcurrentLinkedQueue<>();

    public Solver(Pool pool, Limits limits, boolean weak) {
        this(pool, limits, weak, id -> false);
    }

    /** Creates a solver that ignores requirements without a provider for the packages that {@code lenient} selects. */
    public Solver(Pool pool, Limits limits, boolean weak, IntPredicate lenient) {
        this.pool = pool;
        this.rules = new Rules(pool, lenient);
        this.limits = limits;
        this.weak = weak;
        this.unfiltered = new Lazy<>(() -> new Solver(new Pool(pool), limits, weak));
    }

    /** Returns a request to install exactly this package. */
    public Clause exactly(int id) {
        return Clause.choosing(
                Clause.Kind.REQUEST, Dependency.named(pool.get(id).toString()), new int[] {id});
    }

    public Solution solve(int id, boolean withLinks) {
        return solve(List.of(exactly(id)), withLinks);
    }

    public Solution solve(List<Clause> request, boolean withLinks) {
        if (request.stream().anyMatch(clause -> IntStream.of(clause.options).anyMatch(pool::isHidden)))
            return unfiltered().solve(request, withLinks);
        return solve(Goal.of(request), withLinks);
    }

    Solution solve(Goal goal, boolean withLinks) {
        Search search = idle.poll();
        if (search == null) search = new Search(pool, rules, limits, weak);
        Solution solution = search.solve(goal, withLinks);
        idle.add(search);
        return solution;
    }

    /** Returns the first problem of each package that cannot be installed or built, in order of id. */
    public List<Failure> check() {
        BitSet installable = new BitSet();
        List<Failure> problems = new ArrayList<>();
        for (int id = 0; id < pool.size(); id++) {
            if (installable.get(id) || !pool.fitsArch(id)) continue;
            Solution solution = solve(id, false);
            if (!rules.unmet(id).isEmpty()) {
                Dependency need = rules.unmet(id).get(0).dependency;
                problems.add(new Failure(id, need, "nothing provides " + need, List.of()));
            } else if (solution.problems.isEmpty()) {
                if (!pool.isHidden(id)) IntStream.of(solution.packages).forEach(installable::set);
            } else {
                problems.add(solution.problems.get(0));
            }
        }
        return List.copyOf(problems);
    }

    /** Returns a solver without modular filtering, for queries about a package that a module stream hides. */
    public Solver unfiltered() {
        return pool.settings.hidden().isEmpty() ? this : unfiltered.get();
    }

    /** Returns the usable packages that obsolete any version of a name. */
    int[] obsoleting(String name) {
        return IntStream.of(pool.providers.obsoleting(name))
                .filter(pool::isUsable)
                .toArray();
    }
}
