package org.rpm4j.dependency;

/** The eight kinds of dependency that a package can declare, named after their spec file tags. */
public enum DependencyKind {
    /** Capabilities that must be installed with the package. In a source package, these are the build requirements. */
    REQUIRES,
    /** Capabilities that the package provides to others. */
    PROVIDES,
    /** Capabilities that cannot be installed at the same time as the package. */
    CONFLICTS,
    /** The names of the packages that this package replaces. */
    OBSOLETES,
    /** Weak dependencies that are installed with the package if possible. */
    RECOMMENDS,
    /** Weak dependencies that are only a hint, and are not installed automatically. */
    SUGGESTS,
    /**
     * Reverse weak dependencies: the package is installed, if possible, when one of these is. The reverse of
     * {@link #RECOMMENDS}.
     */
    SUPPLEMENTS,
    /** Reverse weak dependencies that are only a hint. The reverse of {@link #SUGGESTS}. */
    ENHANCES
}
