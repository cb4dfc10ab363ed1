package org.rpm4j.scheduler;

/** The state of a build or test. All states except {@link #READY} and {@link #RUNNING} are results. */
public enum JobState {
    /** The job's dependencies are available, and it is waiting for a worker or for a retry. */
    READY,
    /** The agent is running the job. */
    RUNNING,
    /** The build succeeded or, in a dry run, would be run. */
    BUILT,
    /** The binary packages exist, and nothing that they were built from has changed. */
    CACHED,
    /** The build was skipped, because an upstream repository has its binary packages in the same version. */
    DELTA,
    /** The source package is on the ignore list, or is for another architecture. */
    IGNORED,
    /** The test passed or, in a dry run, would be run. */
    PASSED,
    /** The test has passed before and nothing has changed since, or it is on the list of tests to ignore. */
    SKIPPED,
    /** Every attempt failed. */
    FAILED,
    /** The job could not start, or the run was stopped before the job ended. */
    BLOCKED
}
