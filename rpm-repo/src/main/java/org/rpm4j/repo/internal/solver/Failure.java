package org.rpm4j.repo.internal.solver;

import java.util.List;
import org.rpm4j.dependency.Dependency;

/**
 * A dependency that cannot be satisfied, which libsolv calls a problem.
 *
 * @param owner the id of the package that has the dependency, or {@link #REQUEST}
 * @param chain the dependency edges from the requested package to the owner
 */
public record Failure(int owner, Dependency dependency, String reason, List<DependencyEdge> chain) {
    /** The value of {@code owner} when the request itself fails, for example because it matches no package. */
    public static final int REQUEST = InstallSet.REQUEST;
}
