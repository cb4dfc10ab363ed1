package org.rpm4j.repo;

/** Options that extend the result of {@link Resolver#selfBuild}. */
public enum SelfBuildOption {
    /** Also includes every other binary package of each source package, with its dependencies. */
    WITH_SUBPACKAGES,
    /** Also builds the build dependencies from source, recursively. */
    FULL
}
