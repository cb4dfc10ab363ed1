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
 * Generates dnf's rules for 32-bit packages on a 64-bit machine, which libsolv calls infarch (inferior architecture)
 * rules. If a request can reach both builds of a package that it does not name itself, the 32-bit build requires the
 * 64-bit build of the same version. It therefore never substitutes for a broken 64-bit build.
 */
final class MultilibRules {
    private MultilibRules() {}

    /** Returns whether this is a 32-bit package on a 64-bit machine, and a usable 64-bit package has the same name. */
    static boolean isInferiorArch(Pool pool, int id) {
        return pool.is32BitOn64Bit(id)
                && IntStream.of(pool.named(pool.get(id).name())).anyMatch(other -> isUsable64Bit(pool, other));
    }

    private static boolean isUsable64Bit(Pool pool, int id) {
        return pool.isUsable(id)
                && pool.get(id).isBinary()
                && Architectures.is64Bit(pool.get(id).arch());
    }

    /**
     * Returns the multilib clause, by package id, of each 32-bit package that the request can reach and that needs one.
     */
    static Map<Integer, Clause> clauses(Pool pool, Rules rules, List<Clause> request) {
        BitSet reached = new BitSet();
        Set<String> requestedNames = new HashSet<>();
        Ids queue = new Ids();
        for (Clause clause : request) {
            for (int id : clause.options) {
                String text = clause.dependency.name();
                if (pool.is32BitOn64Bit(id) && (text.startsWith(pool.get(id).name()) || Glob.isPattern(text)))
                    requestedNames.add(pool.get(id).name());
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
                .filter(id -> pool.is32BitOn64Bit(id)
                        && !requestedNames.contains(pool.get(id).name()))
                .forEach(id -> {
                    PackageData pkg = pool.get(id);
                    int[] builds64 = IntStream.of(pool.named(pkg.name()))
                            .filter(other -> isUsable64Bit(pool, other))
                            .toArray();
                    if (IntStream.of(builds64).noneMatch(reached::get)) return;
                    int[] sameVersion = IntStream.of(builds64)
                            .filter(other -> pool.get(other).evr().equals(pkg.evr()))
                            .toArray();
                    clauses.put(
                            id,
                            Clause.choosing(
                                    Clause.Kind.MULTILIB,
                                    Dependency.of(pkg.name(), Operator.EQUAL, pkg.evr()),
                                    sameVersion));
                });
        return clauses;
    }
}
