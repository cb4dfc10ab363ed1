package org.rpm4j.scheduler.internal.engine;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/** Tracks the jobs that a run needs, those that must be re-evaluated, and those that are ready, in priority order. */
final class JobQueue {
    private final Collection<Job> jobs;
    private final Set<Job> toConsider = new LinkedHashSet<>();
    private final Set<Job> withOpenRequirements = new LinkedHashSet<>();
    private final Queue<Job> ready = new PriorityQueue<>(Comparator.comparing((Job job) -> job.tier)
            .thenComparingLong(job -> -job.criticalMillis)
            .thenComparingInt(job -> job.node.id));
    private boolean speculating;

    JobQueue(Collection<Job> jobs) {
        this.jobs = jobs;
    }

    /** Adds a job and all the jobs that it waits for. */
    void want(Job first, Job.Tier tier) {
        for (Deque<Job> queue = new ArrayDeque<>(List.of(first)); !queue.isEmpty(); ) {
            Job job = queue.remove();
            if (job.tier.compareTo(tier) <= 0) continue;
            boolean queued = job.state() == Job.State.READY && ready.remove(job);
            job.tier = tier;
            if (queued) ready.add(job);
            consider(job);
            queue.addAll(job.waits.builds);
        }
    }

    void consider(Job job) {
        if (job.isPending() && job.tier != Job.Tier.UNWANTED) toConsider.add(job);
    }

    Optional<Job> nextToConsider() {
        Optional<Job> next = toConsider.stream().findFirst();
        next.ifPresent(toConsider::remove);
        next.ifPresent(withOpenRequirements::remove);
        return next;
    }

    void await(Job job, Set<Job> builds) {
        job.waits.builds = builds;
        for (Job build : builds) {
            build.waits.waitingJobs.add(job);
            want(build, job.tier);
        }
    }

    /** Adds the builds outside the goal, while the goal needs a name whose provider is known only after a build. */
    void awaitAny(Job job) {
        withOpenRequirements.add(job);
        if (speculating || job.tier != Job.Tier.GOAL) return;
        speculating = true;
        jobs.stream().filter(other -> !other.isTest).forEach(other -> want(other, Job.Tier.SPECULATIVE));
    }

    /** Queues the jobs that waited for nothing else, to be re-evaluated. */
    void release(Job build) {
        for (Job job : build.waits.waitingJobs) {
            if (job.waits.builds.remove(build) && job.waits.builds.isEmpty()) consider(job);
        }
        build.waits.waitingJobs.clear();
    }

    /**
     * Queues the jobs with unresolved requirements, after the available packages or the abandoned requirements change.
     */
    void reconsiderOpen() {
        withOpenRequirements.forEach(this::consider);
    }

    void makeReady(Job job) {
        ready.add(job);
    }

    Optional<Job> nextReady() {
        Job next = ready.peek();
        return next != null && (next.tier == Job.Tier.GOAL || isGoalOpen())
                ? Optional.of(ready.remove())
                : Optional.empty();
    }

    private boolean isGoalOpen() {
        return withOpenRequirements.stream().anyMatch(job -> job.tier == Job.Tier.GOAL);
    }

    /** Returns the needed jobs for which it is not yet decided whether they must run. */
    List<Job> stalled() {
        boolean open = isGoalOpen();
        return jobs.stream()
                .filter(job ->
                        job.isPending() && (job.tier == Job.Tier.GOAL || (open && job.tier == Job.Tier.SPECULATIVE)))
                .toList();
    }
}
