package org.rpm4j.graph;

/** How much an edge matters when a loop must be broken; weakest first. */
public enum Strength {
    /** Broken first. */
    WEAK(0),
    /** Broken only in a loop that has no weak edge. */
    NORMAL(1),
    /** Broken only in a loop made of prerequisites alone. */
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
