package org.rpm4j.repo.internal.model;

/**
 * What dnf's configuration tells the resolver.
 *
 * @param arch the target architecture, or "" if it is not known
 */
public record Machine(String arch, ModuleState modules, SolverOptions options) {
    public static final Machine UNKNOWN = new Machine("", ModuleState.NONE, SolverOptions.DEFAULT);

    /** Returns whether this comes from a configuration, which always sets the architecture. */
    public boolean isKnown() {
        return !arch.isEmpty();
    }
}
