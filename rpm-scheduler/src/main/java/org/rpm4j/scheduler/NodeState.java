package org.rpm4j.scheduler;

/** The state of a {@link BuildNode}. */
public enum NodeState {
    /** The node has no work of its own. */
    META,
    /** The source package has yet to be built or tested. */
    BUILD,
    /** An upstream repository has the binary packages, which are used unless a dependency is rebuilt. */
    DELTA,
    /** The build or test is complete. */
    UP_TO_DATE,
    /** The build or test failed. */
    BUILD_ERROR,
    /** No provider is known. */
    UNRESOLVED,
    /** An upstream repository provides the name, or it is assumed to be available. */
    CACHED
}
