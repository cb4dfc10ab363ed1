package org.rpm4j.repo.internal.solver;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * dnf's rule for 32-bit packages on a 64-bit machine. Where a request can reach both builds of a name that it does not
 * itself ask for, the 32-bit one comes only with its 64-bit twin, and so never stands in for one that is broken.
 */
final class MultilibRules {
    private MultilibRules() {}

    /** Returns whether the package is narrower than the machine, and a wide one has its name. */
    static boolean isInferiorArch(Pool pool, int id) {
        return pool.isNarrow(id)
                && IntStream.of(pool.named(pool.get(id).name())).anyMatch(other -> isBest(pool, other));
    }

    private static boolean isBest(Pool pool, int id) {
        return pool.isUsable(id)
                && pool.get(id).isBinary()
                && Architectures.isWide(pool.get(id).arch());
    }

    /** Returns the further clause of each lesser package that the request can reach. */
    static Map<Integer, Clause> clauses(Pool pool, Rules rules, List<Clause> request) {
        BitSet reached = new BitSet();
        Set<String> asked = new HashSet<>();
        Ids queue = new Ids();
        for (Clause clause : request) {
            for (int id : clause.options) {
                String text = clause.dependency.name();
                if (text.startsWith(pool.get(id).name()) || Glob.isPattern(text))
                    asked.add(pool.get(id).name());
                queue.add(id);
            }
        }
        while (queue.size() > 0) {
            int id = queue.pop();
            if (reached.get(id)) continue;
            reached.set(id);
            for (Clause clause : rules.of(id)) {
                for (int option : clause.options) queue.add(option);
            }
            for (int hinted : rules.hintedBy(id)) queue.add(hinted);
        }
        Map<Integer, Clause> clauses = new HashMap<>();
        reached.stream()
                .filter(id -> pool.isNarrow(id) && !asked.contains(pool.get(id).name()))
                .forEach(id -> {
                    PackageData member = pool.get(id);
                    int[] wide = IntStream.of(pool.named(member.name()))
                            .filter(other -> isBest(pool, other))
                            .toArray();
                    if (IntStream.of(wide).noneMatch(reached::get)) return;
                    int[] twins = IntStream.of(wide)
                            .filter(other -> pool.get(other).evr().equals(member.evr()))
                            .toArray();
                    clauses.put(
                            id,
                            Clause.choosing(
                                    Clause.Kind.TWIN,
                                    Dependency.of(member.name(), Operator.EQUAL, member.evr()),
                                    twins));
                });
        return clauses;
    }
}
