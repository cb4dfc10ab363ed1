package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rpm4j.repo.internal.model.Ids;

/**
 * The packages that can never be installed, because a requirement has no provider, or only providers that are
 * themselves in this set. A package is evaluated on first lookup, together with everything that it can transitively
 * require. Thread-safe.
 */
final class UninstallablePackages {
    private static final byte UNKNOWN = 0;
    private static final byte POSSIBLE = 1;
    private static final byte UNINSTALLABLE = 2;

    private final Pool pool;
    private final IntFunction<Clause[]> clausesOf;

    /** The status of each package. An entry is written only once, so it may be read without the lock. */
    private final byte[] statuses;

    /**
     * An unconditional clause during an evaluation, with its owners and the count of options that may still be
     * installable.
     */
    private static final class Requirement {
        final Ids owners = new Ids();
        int optionsLeft;
    }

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
        Map<Clause, Requirement> requirements = new HashMap<>();
        // The keys are the packages that have been reached but not yet evaluated.
        Map<Integer, List<Requirement>> optionIn = new HashMap<>(Map.of(start, new ArrayList<>()));
        Ids unvisited = new Ids();
        Ids toMark = new Ids();
        for (unvisited.add(start); unvisited.size() > 0; ) {
            int id = unvisited.pop();
            if (!pool.isUsable(id)) continue;
            for (Clause clause : clausesOf.apply(id)) {
                if (clause.conditions.length > 0) continue;
                Requirement requirement = requirements.computeIfAbsent(clause, key -> reach(key, optionIn, unvisited));
                requirement.owners.add(id);
                if (requirement.optionsLeft == 0) toMark.add(id);
            }
        }
        while (toMark.size() > 0) {
            int id = toMark.pop();
            if (statuses[id] == UNINSTALLABLE) continue;
            statuses[id] = UNINSTALLABLE;
            for (Requirement requirement : optionIn.getOrDefault(id, List.of())) {
                if (--requirement.optionsLeft == 0)
                    IntStream.of(requirement.owners.toArray()).forEach(toMark::add);
            }
        }
        for (int id : optionIn.keySet()) {
            if (statuses[id] == UNKNOWN) statuses[id] = POSSIBLE;
        }
        return statuses[start];
    }

    private Requirement reach(Clause clause, Map<Integer, List<Requirement>> optionIn, Ids unvisited) {
        Requirement requirement = new Requirement();
        for (int option : clause.options) {
            if (statuses[option] != UNINSTALLABLE) requirement.optionsLeft++;
            if (statuses[option] != UNKNOWN) continue;
            if (!optionIn.containsKey(option)) unvisited.add(option);
            optionIn.computeIfAbsent(option, key -> new ArrayList<>()).add(requirement);
        }
        return requirement;
    }
}
