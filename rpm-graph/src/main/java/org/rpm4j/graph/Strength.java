package org.rpm4j.graph;

/**
 * The strength of an edge, which decides where {@link PkgGraph#order()} breaks a dependency cycle. Constants are
 * declared weakest first.
 */
public enum Strength {
    /** An edge that is broken in preference to any other. */
    WEAK(0),
    /** The default strength. Such an edge is broken only on a cycle that has no weak edge. */
    NORMAL(1),
    /** An edge that is broken only on a cycle that consists entirely of prerequisite edges. */
    PREREQUISITE(2);

    private static final Strength[] BY_LEVEL = values();

    final byte level;

    Strength(int level) {
        this.level = (byte) level;
    }

    static Strength of(int level) {
        return BY_LEVEL[level];
    }
}
