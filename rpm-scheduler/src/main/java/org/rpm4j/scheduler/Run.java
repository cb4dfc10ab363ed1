package org.rpm4j.scheduler;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.graph.CriticalPath;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.scheduler.internal.state.BuildRecord;

/**
 * The loop of one run: look at what may have changed, start what is ready, and take one result. It stays on the
 * caller's thread.
 */
final class Run {
    private static final int MAX_PASSES = 10;
    private static final int MAX_FREE_ATTEMPTS = 30;

    private final BuildGraph graph;
    private final RunGoals goals;
    private final OutputFolder output;
    private final Workers workers;
    private final Settings settings;
    private final JobTracker tracker;
    private final Inventory inventory;
    private final Estimates estimates;
    private final Cache cache;
    private final Supply supply;
    private final WaitPolicy policy;
    private final Loops loops;
    private final Agenda agenda;
    private final List<Job> builds;
    private final List<BuildNode> needed;
    private boolean builtInThisPass;
    private boolean bootstrapped;
    private boolean stopping;
    private int passes;
    private int running;

    Run(BuildGraph graph, RunGoals goals, OutputFolder output, Workers workers, Settings settings) throws IOException {
        this.graph = graph;
        this.goals = goals;
        this.output = output;
        this.workers = workers;
        this.settings = settings;
        Locations locations = new Locations(graph.base);
        if (settings.upstream != null && settings.deltas) new Upstream(settings.upstream).markDeltas(graph);
        tracker = new JobTracker(graph, settings);
        goals.warnings.forEach(tracker::warn);
        builds = graph.nodes(NodeType.BUILD).stream().map(tracker::job).toList();
        inventory = new Inventory(output, locations, settings.prebuilt);
        estimates = new Estimates(settings.durations, inventory.durations());
        cache = new Cache(output, inventory, locations, goals, settings);
        for (Job build : builds) recall(build);
        Offers offers = new Offers(graph, inventory, tracker::warn);
        supply = new Supply(graph, tracker.all(), offers, settings);
        policy = new WaitPolicy(builds, offers, output.records(), settings);
        agenda = new Agenda(tracker.all());
        loops = new Loops(supply, policy, settings);
        graph.findGoal("PackagesToBuild").ifPresent(graph::remove);
        BuildNode goal = graph.addGoal("PackagesToBuild", goals.targets, 0);
        loops.cutDeclared(graph, inventory, tracker::job);
        needed = plan(goal);
    }

    private void recall(Job build) throws IOException {
        Optional<BuildRecord> record = inventory.record(build.node);
        if (record.isEmpty()) return;
        build.sequence = record.get().sequence();
        build.level = Math.min(record.get().level(), settings.cascade);
        if (!record.get().generated().isEmpty() && cache.isSameSource(build, record.get()))
            record.get().generated().forEach(need -> build.generated.add(Dependency.parse(need)));
    }

    /**
     * Ranks the jobs by their critical paths, takes in those that the goal reaches, and returns all that it reaches.
     */
    private List<BuildNode> plan(BuildNode goal) {
        PkgGraph<BuildNode> reached = BuildGraph.reachableFrom(List.of(goal));
        Set<Edge<BuildNode>> broken =
                loops.unbroken.isEmpty() ? Set.of() : Set.copyOf(reached.order().brokenEdges());
        CriticalPath<BuildNode> critical = (broken.isEmpty()
                        ? reached
                        : reached.filterEdges(edge -> !broken.contains(edge)))
                .criticalPath(node -> node.isJob() ? estimates.millis(node) : 0);
        for (Job job : tracker.all()) {
            job.criticalMillis =
                    reached.contains(job.node) ? critical.weightFrom(job.node) : estimates.millis(job.node);
            if (reached.contains(job.node)) agenda.want(job, Job.Tier.GOAL);
        }
        return reached.nodes();
    }

    BuildReport toEnd() throws IOException {
        publish(null);
        while (true) {
            stopping |= workers.isCancelled();
            for (Optional<Job> job = agenda.nextToConsider(); job.isPresent(); job = agenda.nextToConsider())
                consider(job.get());
            Optional<Job> ready = stopping || running == settings.jobs ? Optional.empty() : agenda.nextReady();
            if (ready.isPresent()) {
                start(ready.get());
            } else if (running > 0) {
                finish(workers.await());
            } else if (stopping || !(unstall() || startAnotherPass())) {
                output.warnings.forEach(tracker::warn);
                return tracker.close(
                        Findings.record(graph, needed, builds, supply, settings), policy, loops.unbroken, workers);
            }
        }
    }

    /** Resolves a job's root, and lets the job wait, or judges it. */
    private void consider(Job job) throws IOException {
        if (job.state != null) return;
        String foreign =
                job.earlier != null ? "" : SourceArch.whyNot(job.node.source, new Locations(graph.base), settings);
        if (!foreign.isEmpty() || goals.ignored.contains(job.node)) {
            ignore(job, foreign);
            return;
        }
        job.root = supply.rootOf(job);
        Set<Job> unfinished = policy.unfinishedSuppliers(job);
        job.declared.builds().stream()
                .map(tracker::job)
                .filter(build -> !build.hasSucceeded())
                .forEach(unfinished::add);
        Optional<Job> own = job.kind == JobKind.TEST ? graph.buildOf(job.node).map(tracker::job) : Optional.empty();
        own.filter(build -> build.state == null || build.state == JobState.READY)
                .ifPresent(unfinished::add);
        agenda.await(job, unfinished);
        job.open = unfinished.isEmpty() ? policy.open(job) : List.of();
        if (!unfinished.isEmpty()) return;
        if (!job.open.isEmpty()
                || !job.root.conflict().isEmpty()
                || !policy.unresolved(job).isEmpty()) {
            if (!job.open.isEmpty() || !job.root.conflict().isEmpty()) agenda.awaitAny(job);
            return;
        }
        JobState verdict = stopping
                ? JobState.BLOCKED
                : job.attempts > 0 && job.earlier == null
                        ? JobState.READY
                        : job.kind == JobKind.BUILD ? cache.judgeBuild(job) : cache.judgeTest(job, own);
        if (verdict == JobState.READY) {
            tracker.change(job, verdict);
            agenda.makeReady(job);
        } else if (verdict != JobState.BLOCKED) {
            if (verdict == JobState.CACHED) output.migrate(job.source, job.root);
            settle(job, verdict);
        }
    }

    private void ignore(Job job, String reason) {
        job.reason = reason;
        if (!reason.isEmpty() && job.kind == JobKind.BUILD) supply.withdraw(job);
        settle(job, job.kind == JobKind.BUILD ? JobState.IGNORED : JobState.SKIPPED);
    }

    /** Ends a job that has not failed. */
    private void settle(Job job, JobState state) {
        if (job.kind == JobKind.BUILD && state != JobState.IGNORED) job.rpms = inventory.files(job.node);
        tracker.change(job, state);
        agenda.release(job);
        // A source does not say what its packages will require, so only now can that join the goal.
        if (job.tier != Job.Tier.GOAL || job.rpms.isEmpty()) return;
        supply.offersOf(job).stream()
                .flatMap(offer -> offer.data().dependencies(DependencyKind.REQUIRES).stream())
                .flatMap(need -> Stream.ofNullable(graph.index.bestLocal(Constraint.of(need))))
                .flatMap(provider -> graph.buildOf(provider).stream())
                .forEach(build -> agenda.want(tracker.job(build), Job.Tier.GOAL));
    }

    private void start(Job job) throws IOException {
        Duration pause = settings.retryDelay.multipliedBy(job.attempts++ - job.freeAttempts);
        if (job.kind == JobKind.TEST) output.markTest(job.source, false);
        workers.start(job, estimates.millis(job.node), pause);
        running++;
        tracker.change(job, JobState.RUNNING);
        if (job.kind == JobKind.BUILD) graph.testOf(job.node).map(tracker::job).ifPresent(agenda::consider);
    }

    private void finish(Workers.Outcome outcome) throws IOException {
        running--;
        stopping |= workers.isCancelled();
        Job job = outcome.job();
        job.millis = outcome.millis();
        if (outcome.ending() == Workers.Ending.SUCCEEDED) {
            succeed(job, outcome.product());
        } else if (outcome.ending() == Workers.Ending.FOREIGN) {
            ignore(job, outcome.reason());
        } else if (outcome.ending() == Workers.Ending.NEEDS_MORE && ++job.freeAttempts < MAX_FREE_ATTEMPTS) {
            job.generated.addAll(outcome.generated());
            job.state = job.earlier = null;
            supply.invalidate();
            agenda.consider(job);
        } else {
            fail(job, outcome);
        }
    }

    private void succeed(Job job, Optional<Workers.Product> product) throws IOException {
        job.freeAttempts = job.attempts;
        if (job.kind == JobKind.TEST) {
            output.markTest(job.source, true);
            settle(job, JobState.PASSED);
            return;
        }
        job.again = false;
        job.sequence = output.nextSequence();
        if (product.isPresent()) keep(job, product.get());
        tracker.checkReserved(
                job,
                product.isPresent()
                        ? inventory.record(job.node).orElseThrow().rpms().keySet()
                        : job.node.rpms);
        settle(job, JobState.BUILT);
    }

    private void keep(Job job, Workers.Product product) throws IOException {
        Map<String, Long> sizes = new TreeMap<>();
        for (Binary binary : product.binaries())
            sizes.put(String.valueOf(binary.file().getFileName()), Files.size(binary.file()));
        // The metadata must not name the old files while the new ones take their places.
        if (inventory.record(job.node).isPresent()) publish(job);
        output.commit(
                product.folder(),
                new BuildRecord(
                        job.source,
                        product.stamp(),
                        job.sequence,
                        job.level,
                        job.millis,
                        sizes,
                        product.binaries().stream()
                                .flatMap(Binary::notableNames)
                                .distinct()
                                .toList(),
                        Optional.of(Cache.inputs(job.root)),
                        job.generated.stream().map(Dependency::toString).toList()));
        publish(null);
        supply.refresh(job);
        agenda.reconsiderOpen();
        builtInThisPass = true;
    }

    private void publish(@Nullable Job without) throws IOException {
        output.publish(
                builds.stream()
                        .filter(build -> !build.equals(without) && build.state != JobState.FAILED)
                        .map(build -> build.source)
                        .toList(),
                settings.limits);
    }

    private void fail(Job job, Workers.Outcome outcome) throws IOException {
        job.reason = outcome.ending() == Workers.Ending.NEEDS_MORE
                ? "it keeps finding new build requirements"
                : outcome.reason();
        job.agentFailed =
                outcome.ending() != Workers.Ending.CHECKS_FAILED && outcome.ending() != Workers.Ending.CANCELLED;
        if (!stopping
                && outcome.ending() != Workers.Ending.NEEDS_MORE
                && job.attempts - job.freeAttempts
                        < (job.kind == JobKind.BUILD ? settings.attempts : settings.testAttempts)) {
            tracker.change(job, JobState.READY);
            start(job);
            return;
        }
        tracker.change(job, outcome.ending() == Workers.Ending.CANCELLED ? JobState.BLOCKED : JobState.FAILED);
        stopping |= settings.stopOnFailure && job.agentFailed;
        if (job.kind == JobKind.BUILD && job.sequence > 0) publish(null);
    }

    /** Nothing is running and nothing is ready, so a loop is cut or a name is given up, if that helps. */
    private boolean unstall() throws IOException {
        List<Job> stalled = agenda.stalled();
        List<Job> freed = loops.cutFound(stalled);
        freed.forEach(agenda::consider);
        if (!freed.isEmpty()) return true;
        // A simulated build reveals nothing, so nothing is gained by giving up slowly.
        boolean progress = policy.giveUp(stalled, workers instanceof SimulatedWorkers);
        if (progress) agenda.reconsiderOpen();
        return progress;
    }

    /** Looks at every finished build again, since a later one may have provided what it went without. */
    private boolean startAnotherPass() {
        boolean bootstrap = !builtInThisPass && settings.bootstrap && !bootstrapped;
        if (!builtInThisPass && !bootstrap) return false;
        if (++passes > MAX_PASSES) {
            tracker.warn("the build roots were still changing after " + MAX_PASSES + " passes; run again to go on");
            return false;
        }
        bootstrapped |= bootstrap;
        builtInThisPass = false;
        for (Set<Job> loop : bootstrap ? loops.members : List.<Set<Job>>of()) {
            if (loop.stream().allMatch(Job::hasSucceeded) && loop.stream().anyMatch(job -> job.state == JobState.BUILT))
                loop.forEach(job -> job.again = true);
        }
        for (Job build : builds) {
            if (build.hasSucceeded() && build.state != JobState.IGNORED) {
                build.earlier = build.state;
                build.state = null;
            }
            agenda.consider(build);
        }
        return true;
    }
}
