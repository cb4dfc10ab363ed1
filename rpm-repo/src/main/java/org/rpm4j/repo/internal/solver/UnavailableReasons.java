package org.rpm4j.repo.internal.solver;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.repo.internal.model.Names;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * Explains why a package or capability is unavailable: it is excluded, hidden by modular filtering, built for another
 * architecture, or unknown.
 */
final class UnavailableReasons {
    private UnavailableReasons() {}

    /**
     * Returns the text to append to a "nothing provides" message if an unusable provider exists, or else an empty
     * string.
     */
    static String providing(Pool pool, Dependency need) {
        int[] unusable = pool.providers.of(need);
        for (int id : unusable) {
            if (pool.fitsArch(id)) return "; " + describe(pool, id);
        }
        Optional<PackageData> excluded = pool.settings.excluded().stream()
                .filter(pkg -> pkg.isBinary()
                        && (pkg.files().contains(need.name())
                                || pkg.dependencies(DependencyKind.PROVIDES).stream()
                                        .anyMatch(need::overlaps)
                                || Dependency.of(pkg.name(), Operator.EQUAL, pkg.evr())
                                        .overlaps(need)))
                .max(Comparator.comparing(PackageData::nevra));
        if (excluded.isPresent()) return "; " + excluded.get() + " is excluded";
        if (unusable.length == 0 && pool.mayHaveUnknownOwner(need.name()))
            return "; the file lists of a repository could not be read";
        return unusable.length == 0
                ? ""
                : " for " + pool.arch + ", only for " + pool.get(unusable[0]).arch();
    }

    static String request(Pool pool, String request, int[] providers) {
        int[] named = pool.matching(request, PackageData::isBinary);
        if (named.length > 0) return describe(pool, named[0]);
        List<PackageData> excluded = Names.select(request, List.copyOf(pool.settings.excluded()));
        if (!excluded.isEmpty())
            return Collections.max(excluded, Comparator.comparing(PackageData::nevra)) + " is excluded";
        if (providers.length > 0) return "the provider of " + request + ", " + describe(pool, providers[0]);
        return pool.unknown(request, "binary package or capability", PackageData::isBinary)
                + providing(pool, Dependency.named(request));
    }

    private static String describe(Pool pool, int id) {
        return pool.get(id) + " "
                + (pool.fitsArch(id)
                        ? pool.settings.hidden().get(pool.get(id))
                        : "cannot be installed on " + pool.arch);
    }
}
