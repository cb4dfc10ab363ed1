package org.rpm4j.scheduler;

/** What a job does with a source package. */
public enum JobKind {
    /** Builds the binary packages. */
    BUILD,
    /** Runs the package's tests. */
    TEST
}
