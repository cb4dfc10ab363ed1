package org.rpm4j.scheduler.internal.worker;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.state.BuildState;

/** Runs each attempt on its own thread, and interrupts those that exceed the timeout. */
public final class AgentWorkers implements Workers {
    private final Agent agent;
    private final BuildState output;
    private final Locations locations;
    private final Settings settings;
    private final BlockingQueue<Outcome> ended = new LinkedBlockingQueue<>();
    private final Map<Node, Running> running = new HashMap<>();
    private final long began = System.nanoTime();
    private boolean cancelled;

    private static final class Running {
        final Thread thread;
        /** Since the run began; MAX_VALUE for none. */
        final long deadline;

        boolean timedOut;

        Running(Thread thread, long deadline) {
            this.thread = thread;
            this.deadline = deadline;
        }
    }

    public AgentWorkers(Agent agent, BuildState output, Locations locations, Settings settings) {
        this.agent = agent;
        this.output = output;
        this.locations = locations;
        this.settings = settings;
    }

    @Override
    public Optional<Path> start(Task task) throws IOException {
        Path log = output.log(task.source(), task.isTest(), task.number());
        Attempt attempt = new Attempt(task, output, log, locations, settings);
        Thread thread = new Thread(() -> ended.add(attempt.run(agent)), "rpm4j-build " + task.source());
        running.put(
                task.job(),
                new Running(
                        thread,
                        settings.timeout == null
                                ? Long.MAX_VALUE
                                : elapsed()
                                        .plus(task.delay())
                                        .plus(settings.timeout)
                                        .toMillis()));
        thread.start();
        return Optional.of(log);
    }

    @Override
    public Outcome await() {
        Outcome outcome = null;
        while (outcome == null) {
            long now = elapsed().toMillis();
            long next = Long.MAX_VALUE;
            for (Running one : running.values()) {
                if (one.timedOut || cancelled) continue;
                one.timedOut = one.deadline <= now;
                if (one.timedOut) one.thread.interrupt();
                next = Math.min(next, one.deadline);
            }
            try {
                outcome = ended.poll(Math.max(0, next - now), TimeUnit.MILLISECONDS);
            } catch (InterruptedException e) {
                cancel();
            }
        }
        Running done = requireNonNull(running.remove(outcome.job()));
        if (outcome.ending() != Ending.SUCCEEDED && (done.timedOut || cancelled)) {
            String reason = done.timedOut
                    ? "timed out after " + requireNonNull(settings.timeout).toMillis() / 1000.0 + " seconds"
                    : "cancelled";
            outcome = new Outcome(
                    outcome.job(), done.timedOut ? Ending.FAILED : Ending.CANCELLED, reason, outcome.millis());
        }
        Parallel.join(done.thread);
        return outcome;
    }

    private void cancel() {
        if (!cancelled) running.values().forEach(one -> one.thread.interrupt());
        cancelled = true;
    }

    /**
     * Clears the thread's interrupt status until the run ends, so that it cannot abort the saving of finished builds.
     */
    @Override
    public boolean isCancelled() {
        if (Thread.interrupted()) cancel();
        return cancelled;
    }

    @Override
    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - began);
    }

    @Override
    public void close() {
        running.values().forEach(one -> one.thread.interrupt());
        running.values().forEach(one -> Parallel.join(one.thread));
        if (cancelled) Thread.currentThread().interrupt();
    }
}
