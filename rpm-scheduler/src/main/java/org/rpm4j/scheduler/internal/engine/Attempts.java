package org.rpm4j.scheduler.internal.engine;

import java.nio.file.Path;
import java.util.Optional;

/** The calls of the agent for one job. */
public final class Attempts {
    public int count;

    /** The attempts that do not count towards the retry limit, because they did not fail. */
    int exempt;

    public long lastMillis;
    public Optional<Path> lastLog = Optional.empty();

    /** Whether the last attempt failed for a reason other than a test's checks. */
    boolean agentFailed;

    int failures() {
        return count - exempt;
    }
}
