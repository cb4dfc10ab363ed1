package org.rpm4j.scheduler.internal.engine;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.rpm4j.dependency.Dependency;

/** What a job waits for, and which jobs wait for it. */
final class Waits {
    Set<Job> builds = new LinkedHashSet<>();
    final Set<Job> waitingJobs = new LinkedHashSet<>();

    /** The builds in a dependency loop with this job that it does not wait for. */
    final Set<Job> bypassed = new HashSet<>();

    /** The requirements with no known local provider, which any unfinished build may turn out to provide. */
    List<Dependency> openRequirements = List.of();
}
