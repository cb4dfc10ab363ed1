package org.rpm4j.repo;

/** Options for {@link Resolver#dependents}. */
public enum DependentsOption {
    /** Also includes the source package of each dependent, and therefore its other binary packages. */
    WITH_SUBPACKAGES,
    /**
     * Includes only packages that could no longer be installed or built if the given packages were removed. This
     * excludes dependents that have another provider, conditional requirements, and the existing binaries of a source
     * package that could not be rebuilt.
     */
    ONLY_BROKEN
}
