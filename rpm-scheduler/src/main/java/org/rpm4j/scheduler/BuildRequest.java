package org.rpm4j.scheduler;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * The inputs and output locations of one build or test attempt, passed to a {@link BuildAgent}. Its paths are absolute.
 * Immutable.
 */
public final class BuildRequest {
    private final JobKind kind;
    private final Path srpm;
    private final Path outputFolder;
    private final List<String> dependencies;
    private final Path log;
    private final int attempt;
    private final Path repository;

    BuildRequest(
            JobKind kind,
            Path srpm,
            Path outputFolder,
            List<String> dependencies,
            Path log,
            int attempt,
            Path repository) {
        this.repository = repository;
        this.kind = kind;
        this.srpm = srpm;
        this.outputFolder = outputFolder;
        this.dependencies = List.copyOf(dependencies);
        this.log = log;
        this.attempt = attempt;
    }

    /**
     * Creates a request for a first attempt, for testing an agent. The paths are made absolute, and no files are
     * created.
     *
     * @param dependencies the binary packages to install first, as paths or URLs
     * @since 1.1
     */
    public static BuildRequest of(
            JobKind kind, Path sourceRpm, Path outputFolder, List<String> dependencies, Path log) {
        return new BuildRequest(
                requireNonNull(kind),
                sourceRpm.toAbsolutePath(),
                outputFolder.toAbsolutePath(),
                dependencies.stream().sorted().toList(),
                log.toAbsolutePath(),
                1,
                outputFolder.toAbsolutePath());
    }

    /**
     * Returns a copy with the given attempt number.
     *
     * @throws IllegalArgumentException if the number is less than 1
     * @since 1.1
     */
    public BuildRequest withAttempt(int number) {
        if (number < 1) throw new IllegalArgumentException("attempts are counted from 1, not " + number);
        return new BuildRequest(kind, srpm, outputFolder, dependencies, log, number, repository);
    }

    /** Returns whether to build or to test. */
    public JobKind kind() {
        return kind;
    }

    /** Returns the source package. One from a remote repository has been downloaded and checked. */
    public Path sourceRpm() {
        return srpm;
    }

    /** Returns an empty directory for this attempt's binary packages. */
    public Path outputFolder() {
        return outputFolder;
    }

    /** Returns the binary packages to install first, sorted: paths, or URLs for those of a remote upstream. */
    public List<String> dependencies() {
        return dependencies;
    }

    /**
     * Returns the scheduler's output directory, which is a repository of its current builds. For a request from
     * {@link #of}, returns {@link #outputFolder()}.
     *
     * @since 1.1
     */
    public Path repository() {
        return repository;
    }

    /** Returns an empty file for this attempt's log. */
    public Path log() {
        return log;
    }

    /** Returns the number of this attempt, from 1. */
    public int attempt() {
        return attempt;
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + " " + srpm;
    }
}
