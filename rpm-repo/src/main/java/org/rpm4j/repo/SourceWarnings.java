package org.rpm4j.repo;

import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.internal.solver.Pool;

/** Warns of what an answer about source packages cannot know, because some of them have not been built. */
final class SourceWarnings {
    private static final int MAX_NAMES_SHOWN = 10;

    private SourceWarnings() {}

    static void assumed(Pool pool, Stream<Dependency> requirements) {
        warn(
                pool,
                "no binary packages are loaded, so the answer ignores the build requirements that no source declares",
                requirements);
    }

    static void outdated(Pool pool, Stream<RpmPackage> sources) {
        warn(pool, "the answer uses the dependencies of binary packages of another version for these sources", sources);
    }

    static void unresolved(Pool pool, Stream<RpmPackage> sources) {
        warn(pool, "these sources have unresolved build requirements, and may be affected too", sources);
    }

    private static void warn(Pool pool, String message, Stream<?> items) {
        List<String> names = items.map(Object::toString).distinct().sorted().toList();
        if (!names.isEmpty())
            pool.warnings.add(message + ": "
                    + String.join(", ", names.subList(0, Math.min(MAX_NAMES_SHOWN, names.size())))
                    + (names.size() > MAX_NAMES_SHOWN ? " and " + (names.size() - MAX_NAMES_SHOWN) + " more" : ""));
    }
}
