package org.rpm4j.scheduler;

/** How far a {@link BuildNode} has come. */
public enum NodeState {
    /** It has no work of its own. */
    META,
    /** It is to be built or tested. */
    BUILD,
    /** An upstream repository has its binaries, which will do unless something they need is rebuilt. */
    DELTA,
    /** It is done. */
    UP_TO_DATE,
    /** Its build or test failed. */
    BUILD_ERROR,
    /** Nothing is known to provide it. */
    UNRESOLVED,
    /** An upstream repository provides it, or it is taken as given. */
    CACHED
}
