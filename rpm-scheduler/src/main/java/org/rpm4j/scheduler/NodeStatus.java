package org.rpm4j.scheduler;

/** The states of a node. The public {@code NodeState} has the same constants, and documents them. */
enum NodeStatus {
    META,
    BUILD,
    DELTA,
    UP_TO_DATE,
    BUILD_ERROR,
    UNRESOLVED,
    CACHED
}
