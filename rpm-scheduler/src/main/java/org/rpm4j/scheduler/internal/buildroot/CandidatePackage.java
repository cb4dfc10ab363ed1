package org.rpm4j.scheduler.internal.buildroot;

import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/**
 * A package that may be installed in a build root.
 *
 * @param location its path or URL; empty for a package that is only declared, and has no file yet
 * @param build the build that produces it, if it is local
 */
public record CandidatePackage(
        PackageData data,
        String location,
        Origin origin,
        @Nullable Node build) {
    public enum Origin {
        /** Built from one of the run's sources, in this run or an earlier one, or declared by one. */
        LOCAL,
        PREBUILT,
        UPSTREAM
    }

    public String fileName() {
        return location.isEmpty() ? data.name() : SourcePackage.fileName(location);
    }
}
