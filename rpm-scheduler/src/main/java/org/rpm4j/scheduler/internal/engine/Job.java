package org.rpm4j.scheduler.internal.engine;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.scheduler.internal.buildroot.BuildRoot;
import org.rpm4j.scheduler.internal.buildroot.RootRequest;
import org.rpm4j.scheduler.internal.graph.DeclaredRequirements;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/** One build or test of a run. Only the scheduling thread uses it. */
public final class Job {
    /** The states of a job. The public {@code JobState} has the same constants, except for the first two. */
    public enum State {
        /** The build root is not settled yet. */
        WAITING,
        /** The build has succeeded, but its root is resolved again, because a later build may have changed it. */
        RECHECKING,
        READY,
        RUNNING,
        BUILT,
        CACHED,
        DELTA,
        IGNORED,
        PASSED,
        SKIPPED,
        FAILED,
        BLOCKED;

        boolean canBecome(State next) {
            return switch (this) {
                case WAITING ->
                    Set.of(READY, CACHED, DELTA, IGNORED, SKIPPED, BLOCKED).contains(next);
                case RECHECKING -> Set.of(READY, BUILT, CACHED, DELTA, BLOCKED).contains(next);
                case READY -> Set.of(RUNNING, BUILT, CACHED, DELTA, BLOCKED).contains(next);
                case RUNNING ->
                    Set.of(WAITING, READY, BUILT, PASSED, IGNORED, SKIPPED, FAILED, BLOCKED)
                            .contains(next);
                case BUILT, CACHED, DELTA -> next == RECHECKING;
                case IGNORED, PASSED, SKIPPED, FAILED, BLOCKED -> false;
            };
        }
    }

    /** Why a job is part of the run. Jobs of an earlier tier start first. */
    enum Tier {
        GOAL,
        /** Outside the goal, but it may provide a name that the goal needs. */
        SPECULATIVE,
        UNWANTED
    }

    final Node node;
    public final boolean isTest;

    /** The file name of the source package. */
    public final String source;

    final String name;
    final DeclaredRequirements declared;
    private final List<Dependency> basePackages;

    /** The dynamic build requirements that the agent reported. */
    final Set<Dependency> generated = new LinkedHashSet<>();

    public final Attempts attempts = new Attempts();
    final Waits waits = new Waits();

    private State state = State.WAITING;

    /** The state before the current recheck; empty if the job has not succeeded in this run. */
    private Optional<State> previousState = Optional.empty();

    Tier tier = Tier.UNWANTED;

    /** The expected duration of the longest chain of jobs that starts with this one. */
    long criticalMillis;

    BuildRoot root = BuildRoot.EMPTY;

    /** Why the job runs, failed or is blocked; or "". */
    public String reason = "";

    /**
     * The sequence number of the build that produced its packages; 0 if they were not built in this output directory.
     */
    long sequence;

    /** How many levels of dependents its packages still cause to be rebuilt. */
    int remainingCascade;

    public List<Path> rpms = List.of();

    Job(Node node, List<Dependency> basePackages, Locations locations) {
        this.basePackages = basePackages;
        this.node = node;
        this.isTest = node.type == NodeKind.TEST;
        this.source = node.source.fileName();
        this.name = SourcePackage.packageName(source);
        this.declared = DeclaredRequirements.ofJob(node, locations);
    }

    List<Dependency> requirements() {
        List<Dependency> all = new ArrayList<>(declared.requirements());
        all.addAll(generated);
        all.addAll(basePackages);
        return all;
    }

    public State state() {
        return state;
    }

    Optional<State> previousState() {
        return previousState;
    }

    void moveTo(State next) {
        if (!state.canBecome(next))
            throw new IllegalStateException(source + " cannot go from " + state + " to " + next);
        if (next == State.RECHECKING) previousState = Optional.of(state);
        if (next == State.WAITING) previousState = Optional.empty();
        state = next;
    }

    /** Returns whether the job's build root has yet to be settled. */
    boolean isPending() {
        return state == State.WAITING || state == State.RECHECKING;
    }

    boolean isFinished() {
        return !isPending() && state != State.READY && state != State.RUNNING;
    }

    boolean hasSucceeded() {
        return isFinished() && state != State.FAILED && state != State.BLOCKED;
    }

    RootRequest rootRequest() {
        return new RootRequest(requirements(), declared.conflicts(), unfinishedBypassed());
    }

    /** Returns the request for a root with only the base packages. */
    RootRequest baseRequest() {
        return new RootRequest(basePackages, declared.conflicts(), unfinishedBypassed());
    }

    private Set<Node> unfinishedBypassed() {
        return waits.bypassed.stream()
                .filter(build -> !build.hasSucceeded())
                .map(build -> build.node)
                .collect(Collectors.toSet());
    }
}
