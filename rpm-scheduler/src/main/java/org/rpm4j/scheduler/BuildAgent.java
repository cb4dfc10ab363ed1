package org.rpm4j.scheduler;

import java.io.IOException;
import java.util.List;

/**
 * Runs one build or test, for example with rpmbuild or mock. Implementations must be thread-safe, because the scheduler
 * runs jobs in parallel.
 */
@FunctionalInterface
public interface BuildAgent {
    /**
     * Builds or tests a source package. A build puts its binary packages anywhere below
     * {@link BuildRequest#outputFolder()}. On cancellation or a timeout the thread is interrupted, and the agent must
     * then end its work and its child processes.
     *
     * @return whether the build succeeded, or the checks passed; failed checks alone do not fail the run
     * @throws IOException if the work could not be done, with a message for the report; this fails the run, for tests
     *     too
     */
    boolean run(BuildRequest request) throws IOException, InterruptedException;

    /**
     * Returns an agent that runs a command with no shell, and sends its output to the log. In each argument it replaces
     * {@code {kind}} with {@code build} or {@code test}, {@code {srpm}} with the source package, {@code {out}} with the
     * output directory, {@code {repo}} with the {@link BuildRequest#repository() repository}, and {@code {deps}} with a
     * file that lists the dependencies, one on each line.
     *
     * <p>Exit status 0 is success. A test also fails if the first line of its log with {@code CHECK DONE} lacks
     * {@code EXIT STATUS 0}.
     *
     * @throws IllegalArgumentException if the command is empty
     */
    static BuildAgent command(List<String> words) {
        return new CommandAgent(words);
    }
}
