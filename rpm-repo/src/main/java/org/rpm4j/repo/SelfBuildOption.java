package org.rpm4j.repo;

/** Widens the answer of {@link Resolver#selfBuild}. */
public enum SelfBuildOption {
    /** Also takes every other binary package of each source, and what those need. */
    WITH_SUBPACKAGES,
    /** Also builds the packages that are there only to build others, and so on to the end. */
    FULL
}
