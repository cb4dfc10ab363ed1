package org.rpm4j.scheduler.internal.graph;

/** The kinds of node. The public {@code NodeType} has the same constants, and documents them. */
public enum NodeKind {
    RUN,
    BUILD,
    TEST,
    GOAL,
    REMOTE,
    META,
    PREBUILT
}
