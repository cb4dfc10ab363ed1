package org.rpm4j.scheduler.internal.worker;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.state.BinaryPackage;
import org.rpm4j.scheduler.internal.state.SourceStamp;

/** Executes the jobs of a run, with an agent or in simulation. */
public interface Workers extends AutoCloseable {
    /** How an attempt ended. */
    enum Ending {
        SUCCEEDED,
        CHECKS_FAILED,
        FAILED,
        CANCELLED,

        /** The agent reported dynamic build requirements, and must be run again with them. */
        NEW_REQUIREMENTS,

        /** The source, once downloaded, proved to be for another architecture. */
        WRONG_ARCH
    }

    /**
     * The result of one attempt.
     *
     * @param product the result of a job that succeeded, unless it was simulated
     */
    record Outcome(
            Node job,
            Ending ending,
            String reason,
            long millis,
            Optional<Product> product,
            List<Dependency> generated) {
        Outcome(Node job, Ending ending, String reason, long millis) {
            this(job, ending, reason, millis, Optional.empty(), List.of());
        }
    }

    record Product(Path directory, SourceStamp stamp, List<BinaryPackage> binaries) {}

    /** Starts an attempt, and returns the path of its log, if it has one. */
    Optional<Path> start(Task task) throws IOException;

    /** Waits for an attempt to end. If the thread is interrupted, it cancels all and goes on waiting. */
    Outcome await();

    boolean isCancelled();

    /** Returns the time since the run began. */
    Duration elapsed();

    /** Cancels what is still running, and waits for it. */
    @Override
    void close();
}
