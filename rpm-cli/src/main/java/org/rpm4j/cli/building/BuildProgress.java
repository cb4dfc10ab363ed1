package org.rpm4j.cli.building;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.scheduler.JobKind;
import org.rpm4j.scheduler.JobState;
import org.rpm4j.scheduler.JobStatus;

/** A job listener that shows the running jobs on a terminal, and prints a line for each job that finishes. */
final class BuildProgress implements Consumer<JobStatus> {
    private final Terminal terminal;
    private final Set<String> running = new LinkedHashSet<>();
    private int done;
    private int failed;

    BuildProgress(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void accept(JobStatus job) {
        String name = (job.kind() == JobKind.TEST ? "test of " : "") + job.sourceRpm();
        running.remove(name);
        if (job.state() == JobState.RUNNING) running.add(name);
        if (job.state() != JobState.RUNNING && job.state() != JobState.READY) done++;
        if (job.state() == JobState.FAILED) failed++;
        if (job.attempts() > 0 && job.state() != JobState.RUNNING)
            terminal.note(
                    job.state() == JobState.READY
                            ? name + ": retrying"
                            : job + " in " + BuildSummary.time(job.duration()));
        if (job.state() == JobState.RUNNING) terminal.endProgress();
        terminal.progress(
                done + " done, " + failed + " failed, " + running.size() + " running: " + String.join(", ", running));
    }
}
