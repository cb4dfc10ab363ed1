package org.rpm4j.dependency;

/** The eight ways in which a package names others. */
public enum DependencyKind {
    /** What must be installed with the package, or to build it if it is a source package. */
    REQUIRES,
    /** What the package offers to others. */
    PROVIDES,
    /** What cannot be installed beside the package. */
    CONFLICTS,
    /** The names of the packages that it replaces. */
    OBSOLETES,
    /** What is installed with the package where possible. */
    RECOMMENDS,
    /** What goes well with the package; only a hint. */
    SUGGESTS,
    /** What brings the package in where possible: the reverse of {@link #RECOMMENDS}. */
    SUPPLEMENTS,
    /** What the package goes well with: the reverse of {@link #SUGGESTS}. */
    ENHANCES
}
