package org.rpm4j.scheduler;

/** What a {@link BuildNode} represents. */
public enum NodeType {
    /** A name that a local package provides. It depends on its build and on its run-time requirements. */
    RUN,
    /** The build of one source package. */
    BUILD,
    /** The tests of one source package. */
    TEST,
    /** A named set of nodes to build. */
    GOAL,
    /** A name that no local package is known to provide. */
    REMOTE,
    /** A group of other nodes, with no work of its own. */
    META,
    /** An existing binary of a local package, used to break a dependency loop. */
    PREBUILT
}
