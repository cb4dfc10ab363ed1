package org.rpm4j.scheduler;

/** What a job does with a source package. */
public enum JobKind {
    /** Makes its binary packages. */
    BUILD,
    /** Runs its tests. */
    TEST
}
