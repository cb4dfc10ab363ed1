package org.rpm4j.scheduler;

/** Where a build or test stands. All but the first two are final. */
public enum JobState {
    /** All that it needs is there, and it waits for a worker or for another attempt. */
    READY,
    /** The agent is at work. */
    RUNNING,
    /** The agent built it; in a dry run, would. */
    BUILT,
    /** Its binaries exist, and nothing that they were built from has changed. */
    CACHED,
    /** As {@link #CACHED}, with the binaries in an upstream repository. */
    DELTA,
    /** It is on the list of builds to ignore. */
    IGNORED,
    /** The test passed; in a dry run, would be run. */
    PASSED,
    /** The test was not needed, or is on the list of tests to ignore. */
    SKIPPED,
    /** Every attempt failed. */
    FAILED,
    /** It could not start, or the run was stopped before it ended. */
    BLOCKED
}
