package org.rpm4j.scheduler;

/** What a {@link BuildNode} stands for. */
public enum NodeType {
    /** A name that a local package provides, and what it needs when installed. */
    RUN,
    /** The build of one source package. */
    BUILD,
    /** The tests of one source package. */
    TEST,
    /** A named set of things to be made. */
    GOAL,
    /** A name that no local package is known to provide. */
    REMOTE,
    /** Only gathers other nodes. */
    META,
    /** An existing binary of a local package, taken to break a loop. */
    PREBUILT
}
