package org.rpm4j.repo;

import org.rpm4j.dependency.Dependency;

/**
 * One reason for an edge between two packages.
 *
 * @param from the package that needs
 * @param to the package that is needed
 * @param kind what it is needed for
 * @param requirement the dependency that links them
 */
public record Link(RpmPackage from, RpmPackage to, Kind kind, Dependency requirement) {
    /** What one package needs another for. */
    public enum Kind {
        /** A binary package requires it. */
        INSTALL,
        /** A source package requires it to build. */
        BUILD,
        /** A weak dependency or an ordering hint asks for it. */
        WEAK,
        /** A binary package is built from it. */
        SOURCE
    }

    @Override
    public String toString() {
        return from + " needs " + requirement + " from " + to;
    }
}
