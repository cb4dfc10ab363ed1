package org.rpm4j.repo;

/** Changes the answer of {@link Resolver#dependents}. */
public enum DependentsOption {
    /** Also follows the source, and so the other binary packages, of each dependent. */
    WITH_SUBPACKAGES,
    /**
     * Keeps to what could no longer be installed or built if the packages were removed. That leaves out dependents with
     * another provider, conditional requirements, and the existing binaries of a source that could not be built again.
     */
    ONLY_BROKEN
}
