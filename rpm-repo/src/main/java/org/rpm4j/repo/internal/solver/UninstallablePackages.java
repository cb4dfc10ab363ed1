package org.rpm4j.repo.internal.solver;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * The packages that can never be installed, because a requirement has no provider, or only providers that are
 * themselves in this set. A package is evaluated on first lookup. That follows one option of each requirement, and the
 * next only if that one fails, so most old versions are never read. Thread-safe.
 */
final class UninstallablePackages {
    private static final byte UNKNOWN = 0;
    private static final byte POSSIBLE = 1;
    private static final byte UNINSTALLABLE = 2;

    private final Pool pool;
    private final IntFunction<Clause[]> clausesOf;

    /** The status of each package. An entry is written only once, so it may be read without the lock. */
    private final byte[] statuses;

    /** An unconditional clause of a package, and the index of the option that is assumed to satisfy it. */
    private record Requirement(int owner, Clause clause, int assumed) {}

    UninstallablePackages(Pool pool, IntFunction<Clause[]> clausesOf) {
        this.pool = pool;
        this.clausesOf = clausesOf;
        statuses = new byte[pool.size()];
    }

    boolean contains(int id) {
        byte status = statuses[id];
        return (status == UNKNOWN ? evaluate(id) : status) == UNINSTALLABLE;
    }

    private synchronized byte evaluate(int start) {
        if (statuses[start] != UNKNOWN) return statuses[start];
        // The keys are the packages that have been reached, each with the requirements that rely on it.
        Map<Integer, List<Requirement>> reliedOn = new HashMap<>();
        Deque<Requirement> open = new ArrayDeque<>();
        reach(start, reliedOn, open);
        while (!open.isEmpty()) {
            Requirement next = open.pop();
            int[] options = next.clause().options;
            int assumed = next.assumed();
            while (assumed < options.length && statuses[options[assumed]] == UNINSTALLABLE) assumed++;
            if (assumed == options.length) {
                statuses[next.owner()] = UNINSTALLABLE;
                List<Requirement> broken = reliedOn.remove(next.owner());
                if (broken != null) open.addAll(broken);
            } else if (statuses[options[assumed]] == UNKNOWN) {
                reach(options[assumed], reliedOn, open).add(new Requirement(next.owner(), next.clause(), assumed));
            }
        }
        for (int id : reliedOn.keySet()) statuses[id] = POSSIBLE;
        return statuses[start];
    }

    /** Returns the requirements that rely on a package, and queues its own if it is reached for the first time. */
    private List<Requirement> reach(int id, Map<Integer, List<Requirement>> reliedOn, Deque<Requirement> open) {
        List<Requirement> relying = reliedOn.get(id);
        if (relying != null) return relying;
        relying = new ArrayList<>();
        reliedOn.put(id, relying);
        if (!pool.isUsable(id)) return relying;
        for (Clause clause : clausesOf.apply(id)) {
            if (clause.conditions.length == 0) open.push(new Requirement(id, clause, 0));
        }
        return relying;
    }
}
