package org.rpm4j.repo.internal.solver;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.internal.model.Ids;

/**
 * A partial assignment of packages to installed or forbidden, with unit propagation and a trail for backtracking.
 *
 * <p>One instance is reused for many requests. Resetting it undoes the trail, so a request costs nothing for the
 * packages that it does not touch. Not thread-safe.
 */
final class InstallSet {
    static final int REQUEST = -1;
    private static final byte FREE = 0;
    private static final byte IN = 1;
    private static final byte OUT = 2;

    private final Rules rules;
    private final byte[] state;
    /** The reason for each assignment: the owner of the clause that caused it. {@code causeClause} holds the clause. */
    private final int[] cause;

    private final @Nullable Clause[] causeClause;
    private final Ids in = new Ids();
    private final Ids out = new Ids();
    /** The clauses that were neither satisfied nor unit when first visited. {@code openOwners} holds their owners. */
    private final List<Clause> open = new ArrayList<>();

    private final Ids openOwners = new Ids();
    /** The propagation queue's head: the number of installed packages whose clauses have been applied. */
    private int applied;
    /**
     * The indexes in {@code open} of the clauses that are still undecided. {@code closed} is the trail of the others.
     */
    private final BitSet undecided = new BitSet();

    private final Ids closed = new Ids();

    /** The indexes in {@code open} of the clauses that mention each package. */
    private final @Nullable Ids[] watchers;

    /** The indexes in {@code open} of the clauses to visit again, because one of their packages was assigned. */
    private final BitSet touched = new BitSet();

    private IntPredicate excluded = id -> false;

    /** The multilib clauses of the current request, by package id. */
    Map<Integer, Clause> multilibClauses = Map.of();
    /** The listener for violated clauses, or null if propagation stops at the first conflict. */
    private @Nullable BiConsumer<Integer, Clause> onFailure;

    /** A position in the trail to which {@link #undo} can backtrack. */
    record Mark(int in, int out, int open, int closed) {}

    /** An unsatisfied clause that needs a decision, and the package that owns it. */
    record Choice(int owner, Clause clause) {}

    InstallSet(int packages, Rules rules) {
        this.rules = rules;
        state = new byte[packages];
        cause = new int[packages];
        causeClause = new Clause[packages];
        watchers = new Ids[packages];
    }

    /**
     * Clears all assignments.
     *
     * @param never selects the packages that must not be installed
     * @param failures receives each violated clause while propagation continues; null to stop at the first conflict
     */
    void reset(IntPredicate never, @Nullable BiConsumer<Integer, Clause> failures) {
        undo(new Mark(0, 0, 0, 0));
        excluded = never;
        onFailure = failures;
    }

    Mark mark() {
        return new Mark(in.size(), out.size(), open.size(), closed.size());
    }

    /** Backtracks to a mark, which must have been taken when propagation was complete. */
    void undo(Mark mark) {
        while (in.size() > mark.in()) free(in.pop());
        while (out.size() > mark.out()) free(out.pop());
        while (closed.size() > mark.closed()) undecided.set(closed.pop());
        while (open.size() > mark.open()) {
            Clause clause = open.remove(open.size() - 1);
            for (int id : clause.options) watchersOf(id).pop();
            for (int id : clause.conditions) watchersOf(id).pop();
            undecided.clear(open.size());
            openOwners.pop();
        }
        touched.clear();
        applied = in.size();
    }

    /**
     * Unassigns a package. Its reason is cleared so that this long-lived set does not retain the clauses of old
     * requests.
     */
    private void free(int id) {
        state[id] = FREE;
        causeClause[id] = null;
    }

    int size() {
        return in.size();
    }

    int packageAt(int index) {
        return in.get(index);
    }

    boolean isIn(int id) {
        return state[id] == IN;
    }

    boolean isFree(int id) {
        return state[id] == FREE && !excluded.test(id);
    }

    boolean hasCause(int id) {
        return state[id] != FREE;
    }

    int cause(int id) {
        return cause[id];
    }

    Clause causeClause(int id) {
        return requireNonNull(causeClause[id]);
    }

    void add(int id, int owner, Clause clause) {
        set(id, IN, owner, clause);
        in.add(id);
    }

    void forbid(int id, int owner, Clause clause) {
        set(id, OUT, owner, clause);
        out.add(id);
    }

    private void set(int id, byte value, int owner, Clause clause) {
        state[id] = value;
        cause[id] = owner;
        causeClause[id] = clause;
        Ids clauses = watchers[id];
        for (int i = 0; clauses != null && i < clauses.size(); i++) touched.set(clauses.get(i));
    }

    private Ids watchersOf(int id) {
        Ids clauses = watchers[id];
        if (clauses == null) {
            clauses = new Ids();
            watchers[id] = clauses;
        }
        return clauses;
    }

    /**
     * Adds a clause, and makes its assignment if it is unit. Returns false on a conflict, unless a failure listener is
     * set.
     */
    boolean require(int owner, Clause clause) {
        ClauseState result = apply(owner, clause);
        if (result == ClauseState.OPEN) {
            for (int id : clause.options) watchersOf(id).add(open.size());
            for (int id : clause.conditions) watchersOf(id).add(open.size());
            undecided.set(open.size());
            open.add(clause);
            openOwners.add(owner);
        }
        if (result == ClauseState.VIOLATED && onFailure != null) onFailure.accept(owner, clause);
        return result != ClauseState.VIOLATED || onFailure != null;
    }

    /** Runs unit propagation to a fixed point. Returns false on a conflict, unless a failure listener is set. */
    boolean propagate() {
        int before;
        do {
            while (applied < in.size()) {
                int id = in.get(applied++);
                for (Clause clause : rules.of(id)) {
                    if (!require(id, clause)) return false;
                }
                Clause multilibClause = multilibClauses.isEmpty() ? null : multilibClauses.get(id);
                if (multilibClause != null && !require(id, multilibClause)) return false;
            }
            before = in.size() + out.size();
            for (int i = touched.nextSetBit(0); i >= 0; i = touched.nextSetBit(i + 1)) {
                touched.clear(i);
                if (!undecided.get(i)) continue;
                ClauseState result = apply(openOwners.get(i), open.get(i));
                if (result == ClauseState.VIOLATED && onFailure == null) return false;
                if (result == ClauseState.VIOLATED && onFailure != null)
                    onFailure.accept(openOwners.get(i), open.get(i));
                if (result == ClauseState.OPEN) continue;
                undecided.clear(i);
                closed.add(i);
            }
        } while (in.size() + out.size() > before);
        return true;
    }

    private enum ClauseState {
        SATISFIED,
        OPEN,
        VIOLATED
    }

    private ClauseState apply(int owner, Clause clause) {
        for (int option : clause.options) {
            if (state[option] == IN) return ClauseState.SATISFIED;
        }
        int freeOptions = 0;
        int last = -1;
        // Two free options leave the clause open, and looking at more would load their packages.
        for (int i = 0; i < clause.options.length && freeOptions < 2; i++) {
            if (isFree(clause.options[i])) {
                freeOptions++;
                last = clause.options[i];
            }
        }
        int freeGiven = 0;
        for (int condition : clause.conditions) {
            if (state[condition] == IN) continue;
            if (!isFree(condition)) return ClauseState.SATISFIED;
            freeGiven++;
            last = condition;
        }
        if (freeOptions + freeGiven != 1) return freeOptions + freeGiven == 0 ? ClauseState.VIOLATED : ClauseState.OPEN;
        if (freeOptions == 1) {
            add(last, owner, clause);
        } else {
            forbid(last, owner, clause);
        }
        return ClauseState.SATISFIED;
    }

    /** Returns whether a clause is satisfied if no further package is installed. */
    boolean holds(Clause clause) {
        for (int option : clause.options) {
            if (state[option] == IN) return true;
        }
        return !isActive(clause);
    }

    /** Returns whether all packages in the clause's condition are installed. */
    boolean isActive(Clause clause) {
        for (int condition : clause.conditions) {
            if (state[condition] != IN) return false;
        }
        return true;
    }

    /**
     * Returns the clause for the next decision, or null if none is left. This is the oldest open clause that belongs to
     * the request or has no tie for its best option, or else the oldest open clause. Ties are postponed because the
     * other decisions may install a package that resolves them.
     */
    @Nullable
    Choice nextChoice() {
        Choice oldest = null;
        for (int i = undecided.nextSetBit(0); i >= 0; i = undecided.nextSetBit(i + 1)) {
            Clause clause = open.get(i);
            if (holds(clause) || freeAmong(clause.options, clause.options.length) == 0) continue;
            Choice choice = new Choice(openOwners.get(i), clause);
            if (choice.owner() == REQUEST || freeAmong(clause.options, clause.tiedCount) < 2) return choice;
            if (oldest == null) oldest = choice;
        }
        return oldest;
    }

    /** Counts the free packages among the first options, up to two. */
    private int freeAmong(int[] options, int first) {
        int count = 0;
        for (int i = 0; i < first && count < 2; i++) count += isFree(options[i]) ? 1 : 0;
        return count;
    }

    /** Returns the undecided clauses of the request that mention a package. */
    List<Clause> openRequestsWith(int id) {
        List<Clause> found = new ArrayList<>();
        Ids clauses = watchers[id];
        for (int i = 0; clauses != null && i < clauses.size(); i++) {
            int index = clauses.get(i);
            if (undecided.get(index) && openOwners.get(index) == REQUEST) found.add(open.get(index));
        }
        return found;
    }
}
