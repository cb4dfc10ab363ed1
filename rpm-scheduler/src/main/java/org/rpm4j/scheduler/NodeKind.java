package org.rpm4j.scheduler;

/** The kinds of node. The public {@code NodeType} has the same constants, and documents them. */
enum NodeKind {
    RUN,
    BUILD,
    TEST,
    GOAL,
    REMOTE,
    META,
    PREBUILT
}
