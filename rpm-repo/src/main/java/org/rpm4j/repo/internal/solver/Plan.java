package org.rpm4j.repo.internal.solver;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The changes to an installed system, in pool ids. If there are problems, there are no changes.
 *
 * @param links the dependencies of the added packages
 * @param skipped explains each better package that was not taken. It runs the solver again, so call it only on demand.
 */
public record Plan(
        List<Change> added,
        List<Change> removed,
        List<DependencyEdge> links,
        Supplier<Map<Integer, String>> skipped,
        List<Failure> problems,
        List<String> warnings) {
    public enum Reason {
        REQUESTED,
        DEPENDENCY,
        WEAK_DEPENDENCY,
        DEPENDENT,
        CONFLICT,
        UNUSED,
        INSTALL_LIMIT
    }

    /**
     * A package that comes or goes.
     *
     * @param replaced the installed packages that an added one takes the place of, which are not in {@link #removed}
     * @param chain the dependencies that explain the change
     */
    public record Change(int id, Reason reason, List<Integer> replaced, List<DependencyEdge> chain) {}

    static Plan failed(List<Failure> problems, List<String> warnings) {
        return new Plan(List.of(), List.of(), List.of(), Map::of, problems, warnings);
    }
}
