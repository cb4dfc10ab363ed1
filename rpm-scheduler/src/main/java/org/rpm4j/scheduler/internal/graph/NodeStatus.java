package org.rpm4j.scheduler.internal.graph;

/** The states of a node. The public {@code NodeState} has the same constants, and documents them. */
public enum NodeStatus {
    META,
    BUILD,
    DELTA,
    UP_TO_DATE,
    BUILD_ERROR,
    UNRESOLVED,
    CACHED
}
