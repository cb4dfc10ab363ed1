package org.rpm4j.scheduler.internal.worker;

import java.io.IOException;
import java.nio.file.Path;

/** Runs one build or test. The scheduler adapts the public {@code BuildAgent} to this. */
@FunctionalInterface
public interface Agent {
    /** Returns whether the build succeeded or the checks passed. */
    boolean run(Task task, Path sourceRpm, Path outputDirectory, Path log, Path repository)
            throws IOException, InterruptedException;
}
