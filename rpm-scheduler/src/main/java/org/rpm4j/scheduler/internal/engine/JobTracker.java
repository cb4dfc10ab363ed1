package org.rpm4j.scheduler.internal.engine;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.scheduler.internal.graph.UnbrokenLoop;
import org.rpm4j.scheduler.internal.worker.Workers;

/** Holds the jobs of a run, reports each change of state to the listener, and collects the result. */
final class JobTracker {
    private final Settings settings;
    private final BiConsumer<Job, Blockage> listener;
    private final Map<Node, Job> jobs = new LinkedHashMap<>();

    /** The jobs that have started or finished, in that order. */
    private final Set<Job> started = new LinkedHashSet<>();

    private final Map<Job, Blockage> blockages = new HashMap<>();
    private final Map<String, String> conflicts = new TreeMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    JobTracker(Graph graph, List<Dependency> basePackages, Settings settings, BiConsumer<Job, Blockage> listener) {
        this.settings = settings;
        this.listener = listener;
        Locations locations = new Locations(graph.base);
        graph.nodes().stream()
                .filter(Node::isJob)
                .forEach(node -> jobs.put(node, new Job(node, basePackages, locations)));
    }

    Job job(Node node) {
        return requireNonNull(jobs.get(node));
    }

    Collection<Job> all() {
        return jobs.values();
    }

    void change(Job job, Job.State state) {
        boolean unchanged =
                job.state() == Job.State.RECHECKING && job.previousState().equals(Optional.of(state));
        job.moveTo(state);
        if (job.isPending()) return;
        if (state != Job.State.READY) started.add(job);
        if (state == Job.State.FAILED) job.node.state = NodeStatus.BUILD_ERROR;
        if (job.hasSucceeded() && state != Job.State.DELTA) job.node.state = NodeStatus.UP_TO_DATE;
        if (!unchanged) listener.accept(job, blockages.getOrDefault(job, Blockage.NONE));
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    void checkReserved(Job job, Collection<String> rpms) {
        rpms.stream()
                .map(SourcePackage::fileName)
                .filter(settings.reserved::contains)
                .forEach(rpm -> conflicts.put(rpm, job.source));
    }

    /** Marks the unfinished jobs of the goal as blocked, and returns the result. */
    RunResult finish(
            Collection<Capability> unresolvedNodes, WaitPolicy policy, List<UnbrokenLoop> loops, Workers workers) {
        for (Job job : all()) {
            if (job.tier != Job.Tier.GOAL && !job.isFinished())
                job.previousState().ifPresent(state -> change(job, state));
        }
        List<Job> blocked = all().stream()
                .filter(job -> !job.isFinished() && (job.tier == Job.Tier.GOAL || started.contains(job)))
                .sorted(Comparator.comparing(job -> job.source))
                .toList();
        Set<Capability> unresolved = new TreeSet<>(unresolvedNodes);
        for (Job job : blocked) {
            Blockage blockage = new Blockage(
                    job.waits.builds.stream()
                            .filter(build -> !build.hasSucceeded())
                            .toList(),
                    job.waits.builds.isEmpty()
                            ? policy.unresolved(job).stream()
                                    .map(Capability::of)
                                    .toList()
                            : List.of());
            blockages.put(job, blockage);
            unresolved.addAll(blockage.unresolved());
            job.reason = blockage.isEmpty() ? otherReason(job, workers) : "";
        }
        blocked.forEach(job -> change(job, Job.State.BLOCKED));
        Set<String> sources = blocked.stream().map(job -> job.source).collect(Collectors.toSet());
        boolean allSucceeded = started.stream()
                .allMatch(job -> job.hasSucceeded()
                        || (job.state() == Job.State.FAILED && job.isTest && !job.attempts.agentFailed));
        return new RunResult(
                List.copyOf(started),
                blockages,
                List.copyOf(unresolved),
                loops.stream()
                        .filter(loop -> !Collections.disjoint(loop.sourceRpms(), sources))
                        .toList(),
                conflicts,
                List.copyOf(warnings),
                workers.elapsed(),
                allSucceeded && (conflicts.isEmpty() || settings.allowReserved) && !workers.isCancelled());
    }

    private static String otherReason(Job job, Workers workers) {
        if (!job.root.conflict().isEmpty()) return "its build root cannot be installed: " + job.root.conflict();
        return workers.isCancelled() ? "cancelled" : "the run stopped at a failure";
    }
}
