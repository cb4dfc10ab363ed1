package org.rpm4j.repo.internal.solver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rpm4j.repo.internal.model.Ids;

/**
 * The packages that no set can hold, because a requirement has no provider, or only such packages. A package is judged
 * when it is first asked about, together with all that it can require. Safe for threads.
 */
final class UninstallablePackages {
    private static final byte UNJUDGED = 0;
    private static final byte POSSIBLE = 1;
    private static final byte HOPELESS = 2;

    private final Pool pool;
    private final IntFunction<Clause[]> clausesOf;

    /** A verdict is written once, so it may be read without the lock. */
    private final byte[] verdicts;

    /** A clause that holds under no condition, while its owners are judged. */
    private static final class Requirement {
        final Ids owners = new Ids();
        int optionsLeft;
    }

    UninstallablePackages(Pool pool, IntFunction<Clause[]> clausesOf) {
        this.pool = pool;
        this.clausesOf = clausesOf;
        verdicts = new byte[pool.size()];
    }

    boolean contains(int id) {
        byte verdict = verdicts[id];
        return (verdict == UNJUDGED ? judge(id) : verdict) == HOPELESS;
    }

    private synchronized byte judge(int start) {
        if (verdicts[start] != UNJUDGED) return verdicts[start];
        Map<Clause, Requirement> requirements = new HashMap<>();
        // Its keys are the packages that are reached and not yet judged.
        Map<Integer, List<Requirement>> optionIn = new HashMap<>(Map.of(start, new ArrayList<>()));
        Ids unvisited = new Ids();
        Ids lost = new Ids();
        for (unvisited.add(start); unvisited.size() > 0; ) {
            int id = unvisited.pop();
            if (!pool.isUsable(id)) continue;
            for (Clause clause : clausesOf.apply(id)) {
                if (clause.given.length > 0) continue;
                Requirement requirement = requirements.computeIfAbsent(clause, key -> reach(key, optionIn, unvisited));
                requirement.owners.add(id);
                if (requirement.optionsLeft == 0) lost.add(id);
            }
        }
        while (lost.size() > 0) {
            int id = lost.pop();
            if (verdicts[id] == HOPELESS) continue;
            verdicts[id] = HOPELESS;
            for (Requirement requirement : optionIn.getOrDefault(id, List.of())) {
                if (--requirement.optionsLeft == 0)
                    IntStream.of(requirement.owners.toArray()).forEach(lost::add);
            }
        }
        for (int id : optionIn.keySet()) {
            if (verdicts[id] == UNJUDGED) verdicts[id] = POSSIBLE;
        }
        return verdicts[start];
    }

    private Requirement reach(Clause clause, Map<Integer, List<Requirement>> optionIn, Ids unvisited) {
        Requirement requirement = new Requirement();
        for (int option : clause.options) {
            if (verdicts[option] != HOPELESS) requirement.optionsLeft++;
            if (verdicts[option] != UNJUDGED) continue;
            if (!optionIn.containsKey(option)) unvisited.add(option);
            optionIn.computeIfAbsent(option, key -> new ArrayList<>()).add(requirement);
        }
        return requirement;
    }
}
