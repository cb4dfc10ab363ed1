package org.rpm4j.scheduler;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.scheduler.internal.engine.Blockage;
import org.rpm4j.scheduler.internal.engine.Job;

/** A snapshot of the state of one build or test. Immutable. */
public final class JobStatus {
    private final String source;
    private final JobKind kind;
    private final JobState state;
    private final int attempts;
    private final Duration duration;
    private final String reason;
    private final @Nullable Path log;
    private final List<Path> rpms;
    private final List<Blocker> blockers;

    JobStatus(Job job, Blockage blockage) {
        source = job.source;
        kind = job.isTest ? JobKind.TEST : JobKind.BUILD;
        state = JobState.valueOf(job.state().name());
        attempts = job.attempts.count;
        duration = Duration.ofMillis(job.attempts.lastMillis);
        reason = job.reason;
        log = job.attempts.lastLog.orElse(null);
        rpms = List.copyOf(job.rpms);
        blockers = Stream.concat(
                        blockage.builds().stream()
                                .map(build -> new Blocker(
                                        build.source,
                                        build.state() == Job.State.FAILED
                                                ? Blocker.Cause.FAILED
                                                : Blocker.Cause.UNBUILT)),
                        blockage.unresolved().stream()
                                .map(need -> new Blocker(need.toString(), Blocker.Cause.UNRESOLVED)))
                .distinct()
                .sorted(Comparator.comparing(Blocker::name))
                .toList();
    }

    /** Returns the file name of the source package. */
    public String sourceRpm() {
        return source;
    }

    /** Returns whether this is a build or a test. */
    public JobKind kind() {
        return kind;
    }

    /** Returns the state. */
    public JobState state() {
        return state;
    }

    /** Returns the number of times that the agent was called for this job. */
    public int attempts() {
        return attempts;
    }

    /** Returns the duration of the last attempt or, in a dry run, its expected duration. */
    public Duration duration() {
        return duration;
    }

    /** Returns why the job is run, or why it failed or is blocked. */
    public Optional<String> reason() {
        return reason.isEmpty() ? Optional.empty() : Optional.of(reason);
    }

    /** Returns the log of the last attempt. */
    public Optional<Path> log() {
        return Optional.ofNullable(log);
    }

    /** Returns the binary packages of a build that are on this machine. */
    public List<Path> rpms() {
        return rpms;
    }

    /** Returns the direct dependencies that blocked this job, sorted by name. */
    public List<Blocker> blockers() {
        return blockers;
    }

    @Override
    public String toString() {
        return (kind == JobKind.TEST ? "test of " : "") + source + ": "
                + state.name().toLowerCase(Locale.ROOT);
    }
}
