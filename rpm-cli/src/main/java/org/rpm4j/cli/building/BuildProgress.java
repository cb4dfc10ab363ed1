package org.rpm4j.cli.building;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.scheduler.JobKind;
import org.rpm4j.scheduler.JobState;
import org.rpm4j.scheduler.JobStatus;

/** A job listener that logs each start and result to standard error, and shows the running jobs on a terminal. */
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
        boolean wasRunning = running.remove(name);
        if (job.state() == JobState.RUNNING) running.add(name);
        if (job.state() != JobState.RUNNING && job.state() != JobState.READY) done++;
        if (job.state() == JobState.FAILED) failed++;
        if (job.attempts() > 0 && (job.state() != JobState.READY || wasRunning))
            terminal.note(name + ": " + describe(job));
        terminal.progress(
                done + " done, " + failed + " failed, " + running.size() + " running: " + String.join(", ", running));
    }

    private static String describe(JobStatus job) {
        String log = job.log().map(file -> "; log in " + file).orElse("");
        String time = BuildSummary.time(job.duration());
        return switch (job.state()) {
            case RUNNING -> (job.attempts() > 1 ? "started again" : "started") + log;
            case READY -> "will be retried, because " + job.reason().orElse("it failed");
            case FAILED ->
                "failed after " + time
                        + job.reason().map(reason -> ": " + reason).orElse("") + log;
            default -> Json.word(job.state()) + " in " + time;
        };
    }
}
