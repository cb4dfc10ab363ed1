package org.rpm4j.scheduler;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What a {@link BuildAgent} is asked to do. Its paths are absolute. Immutable. */
public final class BuildRequest {
    private final JobKind kind;
    private final Path srpm;
    private final Path outputFolder;
    private final List<String> dependencies;
    private final Path log;
    private final int attempt;

    BuildRequest(JobKind kind, Path srpm, Path outputFolder, List<String> dependencies, Path log, int attempt) {
        this.kind = kind;
        this.srpm = srpm;
        this.outputFolder = outputFolder;
        this.dependencies = List.copyOf(dependencies);
        this.log = log;
        this.attempt = attempt;
    }

    /** Returns whether to build or to test. */
    public JobKind kind() {
        return kind;
    }

    /** Returns the source package. One from a remote repository has been downloaded and checked. */
    public Path sourceRpm() {
        return srpm;
    }

    /** Returns an empty folder for this attempt's binary packages. */
    public Path outputFolder() {
        return outputFolder;
    }

    /** Returns the binary packages to install first, sorted: paths, or URLs for those of a remote upstream. */
    public List<String> dependencies() {
        return dependencies;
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
