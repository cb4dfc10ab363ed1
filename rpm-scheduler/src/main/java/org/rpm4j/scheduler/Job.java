package org.rpm4j.scheduler;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The scheduler's own record of one build or test. Only the scheduling thread touches it. */
final class Job {
    final BuildNode node;
    final JobKind kind;
    final String source;
    /** Null until all that the job needs is there. */
    @Nullable
    JobState state;

    int attempts;
    long millis;
    String reason = "";

    @Nullable
    Path log;

    List<Path> rpms = List.of();
    List<Blocker> blockers = List.of();
    /** Whether a test failed for a reason other than its checks. */
    boolean agentFailed;

    Freshness freshness = Freshness.NONE;
    /** The freshness that this build's binaries will have. */
    int level;
    /** Lower goes first: the goal's work, then likely providers of what is unresolved, then the rest. */
    int tier;
    /** The expected time of the longest chain that starts here. */
    long criticalMillis;

    Job(BuildNode node) {
        this.node = node;
        this.kind = node.type == NodeType.TEST ? JobKind.TEST : JobKind.BUILD;
        this.source = node.source.fileName();
    }

    boolean isFinished() {
        return state != null && state != JobState.READY && state != JobState.RUNNING;
    }

    boolean hasSucceeded() {
        return isFinished() && state != JobState.FAILED && state != JobState.BLOCKED;
    }
}
