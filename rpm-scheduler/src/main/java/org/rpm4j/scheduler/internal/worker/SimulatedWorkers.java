package org.rpm4j.scheduler.internal.worker;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.rpm4j.scheduler.internal.graph.Node;

/** Simulates workers for a dry run: every job succeeds in its expected time, on a virtual clock. */
public final class SimulatedWorkers implements Workers {
    private final Queue<Pending> pending =
            new PriorityQueue<>(Comparator.comparingLong(Pending::end).thenComparingInt(waiting -> waiting.job().id));
    private long now;

    private record Pending(Node job, long end, long millis) {}

    @Override
    public Optional<Path> start(Task task) {
        pending.add(new Pending(task.job(), now + task.expectedMillis(), task.expectedMillis()));
        return Optional.empty();
    }

    @Override
    public Outcome await() {
        Pending next = pending.remove();
        now = next.end();
        return new Outcome(next.job(), Ending.SUCCEEDED, "", next.millis());
    }

    @Override
    public boolean isCancelled() {
        return false;
    }

    @Override
    public Duration elapsed() {
        return Duration.ofMillis(now);
    }

    @Override
    public void close() {
        pending.clear();
    }
}
