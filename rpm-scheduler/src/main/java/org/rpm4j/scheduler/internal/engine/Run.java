package org.rpm4j.scheduler.internal.engine;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.graph.CriticalPath;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.buildroot.BuildRootResolver;
import org.rpm4j.scheduler.internal.buildroot.LocalPackages;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.SourceArch;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.scheduler.internal.graph.UpstreamLookup;
import org.rpm4j.scheduler.internal.state.BinaryPackage;
import org.rpm4j.scheduler.internal.state.BuildRecord;
import org.rpm4j.scheduler.internal.state.BuildState;
import org.rpm4j.scheduler.internal.state.Inventory;
import org.rpm4j.scheduler.internal.state.SourceStamps;
import org.rpm4j.scheduler.internal.worker.SimulatedWorkers;
import org.rpm4j.scheduler.internal.worker.Task;
import org.rpm4j.scheduler.internal.worker.Workers;

/**
 * The main loop of one run. It settles the build roots of waiting jobs, starts ready jobs, and handles results one at a
 * time, all on the caller's thread.
 */
public final class Run {
    private static final int MAX_PASSES = 10;

    /** How often the agent may report new dynamic build requirements for one job. */
    private static final int MAX_EXEMPT_ATTEMPTS = 30;

    private final Graph graph;
    private final RunGoals goals;
    private final BuildState output;
    private final Workers workers;
    private final Settings settings;
    private final Locations locations;
    private final JobTracker tracker;
    private final Inventory inventory;
    private final Estimates estimates;
    private final SourceStamps stamps;
    private final RebuildPolicy rebuildPolicy;
    private final BuildRootResolver roots;
    private final WaitPolicy waitPolicy;
    private final BuildRootCheck check;
    private final BuildLoops loops;
    private final JobQueue queue;
    private final List<Job> builds;
    private final List<Node> goalNodes;

    /** The jobs that have been checked for exclusion, which may read their source package. */
    private final Set<Job> examined = new HashSet<>();

    private boolean builtInThisPass;
    private boolean bootstrapped;
    private boolean stopping;
    private int passes;
    private int running;

    public Run(
            Graph graph,
            RunGoals goals,
            BuildState output,
            Workers workers,
            Settings settings,
            BiConsumer<Job, Blockage> listener)
            throws IOException {
        this.graph = graph;
        this.goals = goals;
        this.output = output;
        this.workers = workers;
        this.settings = settings;
        locations = new Locations(graph.base);
        if (settings.upstream != null && settings.deltas) new UpstreamLookup(settings.upstream).markDeltas(graph);
        tracker = new JobTracker(graph, goals.basePackages, settings, listener);
        goals.warnings.forEach(tracker::warn);
        builds = graph.nodes(NodeKind.BUILD).stream().map(tracker::job).toList();
        warnOfOtherBuilds();
        inventory = new Inventory(output, locations, settings.prebuilt);
        stamps = new SourceStamps(locations, settings.limits);
        estimates = new Estimates(settings.durations, inventory.durations());
        rebuildPolicy = new RebuildPolicy(output, inventory, stamps, goals, tracker::job, settings);
        for (Job job : tracker.all()) restore(job);
        LocalPackages localPackages = new LocalPackages(graph, inventory, tracker::warn);
        roots = new BuildRootResolver(
                graph,
                localPackages,
                () -> tracker.all().stream()
                        .flatMap(job -> Stream.concat(job.requirements().stream(), job.declared.conflicts().stream())),
                settings);
        waitPolicy = new WaitPolicy(builds, tracker::job, localPackages, output.records(), settings);
        queue = new JobQueue(tracker.all());
        check = new BuildRootCheck(roots, waitPolicy, tracker::job, settings);
        loops = new BuildLoops(roots, check, waitPolicy, settings);
        graph.findGoal("PackagesToBuild").ifPresent(graph::remove);
        Node goal = graph.addGoal("PackagesToBuild", goals.targets, 0);
        loops.cutDeclared(graph, inventory, tracker::job);
        goalNodes = plan(goal);
    }

    /** A user who builds one source again in an old directory may expect the other packages there to be used. */
    private void warnOfOtherBuilds() {
        Set<String> names = builds.stream().map(build -> build.name).collect(Collectors.toSet());
        List<String> others = output.records().stream()
                .map(record -> SourcePackage.packageName(record.source()))
                .filter(name -> !names.contains(name))
                .distinct()
                .toList();
        if (!others.isEmpty())
            tracker.warn(
                    "the output directory has builds of sources that are not in this run, so build roots and repodata leave them out; to use them, pass their sources too: "
                            + String.join(", ", others));
    }

    /** Restores what an earlier run recorded about a job. */
    private void restore(Job job) throws IOException {
        Optional<BuildRecord> record = job.isTest ? output.passedTest(job.source) : inventory.record(job.node);
        if (record.isEmpty()) return;
        job.sequence = record.get().sequence();
        job.remainingCascade = Math.min(record.get().level(), settings.cascade);
        if (!record.get().generated().isEmpty() && rebuildPolicy.isSameSource(job, record.get()))
            record.get().generated().forEach(need -> job.generated.add(Dependency.parse(need)));
    }

    /**
     * Computes the critical path of each job, queues the jobs of the goal, and returns all nodes that the goal depends
     * on.
     */
    private List<Node> plan(Node goal) {
        PkgGraph<Node> reached = Graph.reachableFrom(List.of(goal));
        Set<Edge<Node>> broken =
                loops.unbroken.isEmpty() ? Set.of() : Set.copyOf(reached.order().brokenEdges());
        CriticalPath<Node> critical = (broken.isEmpty() ? reached : reached.filterEdges(edge -> !broken.contains(edge)))
                .criticalPath(node -> node.isJob() ? estimates.millis(node) : 0);
        for (Job job : tracker.all()) {
            job.criticalMillis =
                    reached.contains(job.node) ? critical.weightFrom(job.node) : estimates.millis(job.node);
            if (reached.contains(job.node)) queue.want(job, Job.Tier.GOAL);
        }
        return reached.nodes();
    }

    public RunResult execute() throws IOException {
        publish(null);
        while (true) {
            stopping |= workers.isCancelled();
            for (Optional<Job> job = queue.nextToConsider(); job.isPresent(); job = queue.nextToConsider())
                consider(job.get());
            Optional<Job> ready = stopping || running == settings.jobs ? Optional.empty() : queue.nextReady();
            if (ready.isPresent()) {
                start(ready.get());
            } else if (running > 0) {
                finish(workers.await());
            } else if (stopping || !(resolveStall() || startAnotherPass())) {
                output.warnings.forEach(tracker::warn);
                return tracker.finish(
                        RemoteNodeUpdater.record(graph, goalNodes, builds, roots, settings),
                        waitPolicy,
                        loops.remaining(),
                        workers);
            }
        }
    }

    /**
     * Applies the rules for a pending job, in order. A job that no rule moves on stays pending, and is blocked when the
     * run ends.
     */
    private void consider(Job job) throws IOException {
        if (!job.isPending() || ignoreIfExcluded(job)) return;
        job.root = roots.resolve(job.node, job.rootRequest());
        if (waitsForBuilds(job) || waitsForUnknownProvider(job)) return;
        if (!waitPolicy.unresolved(job).isEmpty() || stopping) return;
        Job.State next = nextState(job);
        if (next != Job.State.READY) {
            if (next == Job.State.CACHED)
                output.updateRecord(
                        job.source,
                        () -> rebuildPolicy.inputs(job.root),
                        earlier -> stamps.withContent(job.node.source, earlier));
            complete(job, next);
        } else if (passesCheck(job)) {
            tracker.change(job, next);
            queue.makeReady(job);
        }
    }

    private boolean passesCheck(Job job) throws IOException {
        // A dry run starts no agent, so the solver's result need not be verified.
        Optional<String> problem =
                workers instanceof SimulatedWorkers ? Optional.empty() : check.findViolation(job, job.root);
        if (problem.isEmpty()) problem = check.findForbiddenUpstream(job, job.root);
        if (problem.isPresent()) {
            job.root = job.root.withConflict(problem.get());
            queue.awaitAny(job);
            return false;
        }
        check.findSurprise(job).ifPresent(tracker::warn);
        if (!goals.ignored.isEmpty()) check.findIgnoredPackages(job).ifPresent(tracker::warn);
        if (graph.isSaved && (job.declared.outdated() || job.reason.equals(RebuildPolicy.SOURCE_CHANGED)))
            tracker.warn(
                    job.source
                            + " has changed since the graph was saved, and is built with the requirements in the graph; read the graph from the sources to use its own");
        job.root.missing().stream()
                .filter(goals.basePackages::contains)
                .forEach(name -> tracker.warn(
                        "nothing provides the base package " + name + ", so it is assumed to be available"));
        return true;
    }

    /** Ignores a job that is on an ignore list or is for another architecture, and returns whether it did. */
    private boolean ignoreIfExcluded(Job job) {
        if (!examined.add(job)) return false;
        String wrongArch = SourceArch.whyNot(job.node.source, locations, settings);
        if (wrongArch.isEmpty() && !goals.ignored.contains(job.node)) return false;
        ignore(job, wrongArch);
        return true;
    }

    /** A job waits for each build that may change its root. A test also waits until its own build has started. */
    private boolean waitsForBuilds(Job job) {
        Set<Job> unfinished = waitPolicy.unfinishedSuppliers(job);
        job.declared.builds().stream()
                .map(tracker::job)
                .filter(build -> !build.hasSucceeded())
                .forEach(unfinished::add);
        testedBuild(job)
                .filter(build -> build.isPending() || build.state() == Job.State.READY)
                .ifPresent(unfinished::add);
        queue.await(job, unfinished);
        job.waits.openRequirements = List.of();
        return !unfinished.isEmpty();
    }

    /** Any build may provide an open requirement, or a package that resolves a conflict. */
    private boolean waitsForUnknownProvider(Job job) {
        job.waits.openRequirements = waitPolicy.open(job);
        if (job.waits.openRequirements.isEmpty() && job.root.conflict().isEmpty()) return false;
        queue.awaitAny(job);
        return true;
    }

    private Job.State nextState(Job job) throws IOException {
        boolean hasNewRequirements = job.state() == Job.State.WAITING && job.attempts.count > 0;
        if (hasNewRequirements) return Job.State.READY;
        return job.isTest
                ? rebuildPolicy.judgeTest(job, testedBuild(job))
                : rebuildPolicy.judgeBuild(job, loops.toBootstrap.contains(job));
    }

    private Optional<Job> testedBuild(Job job) {
        return job.isTest ? graph.buildOf(job.node).map(tracker::job) : Optional.empty();
    }

    private void ignore(Job job, String wrongArch) {
        job.reason = wrongArch;
        if (!wrongArch.isEmpty() && !job.isTest) roots.remove(job.node);
        else if (!job.isTest && !inventory.hasAll(job.node)) replacePackagesOf(job);
        complete(job, job.isTest ? Job.State.SKIPPED : Job.State.IGNORED);
    }

    /** An ignored source with no packages is represented by its last build, or else by upstream's packages. */
    private void replacePackagesOf(Job ignored) {
        Optional<BuildRecord> earlier = inventory.lastBuildOf(ignored.name);
        if (earlier.isPresent()) {
            ignored.sequence = earlier.get().sequence();
            ignored.remainingCascade = Math.min(earlier.get().level(), settings.cascade);
            roots.useFiles(ignored.node, output.rpms(earlier.get()));
        } else if (settings.upstream != null) {
            roots.preferUpstreamTo(ignored.node);
        }
    }

    /** Ends a job that has not failed, and wakes the jobs that wait for it. */
    private void complete(Job job, Job.State state) {
        if (!job.isTest && state != Job.State.IGNORED) job.rpms = inventory.files(job.node);
        tracker.change(job, state);
        queue.release(job);
        // A source does not declare what its packages will require, so their providers can join the goal only now.
        if (job.tier != Job.Tier.GOAL || job.rpms.isEmpty()) return;
        roots.packagesOf(job.node).stream()
                .flatMap(candidate -> candidate.data().dependencies(DependencyKind.REQUIRES).stream())
                .flatMap(need -> Stream.ofNullable(graph.index.bestLocal(Capability.of(need))))
                .flatMap(provider -> graph.buildOf(provider).stream())
                .forEach(build -> queue.want(tracker.job(build), Job.Tier.GOAL));
    }

    private void start(Job job) throws IOException {
        Duration delay = settings.retryDelay.multipliedBy(job.attempts.failures());
        if (job.isTest || job.attempts.failures() == 0) output.forgetPassedTest(job.source);
        job.attempts.lastLog = workers.start(new Task(
                job.node, ++job.attempts.count, job.root, job.requirements(), estimates.millis(job.node), delay));
        running++;
        tracker.change(job, Job.State.RUNNING);
        if (!job.isTest) graph.testOf(job.node).map(tracker::job).ifPresent(queue::consider);
    }

    private void finish(Workers.Outcome outcome) throws IOException {
        running--;
        stopping |= workers.isCancelled();
        Job job = tracker.job(outcome.job());
        job.attempts.lastMillis = outcome.millis();
        if (outcome.ending() == Workers.Ending.SUCCEEDED) {
            succeed(job, outcome.product());
        } else if (outcome.ending() == Workers.Ending.WRONG_ARCH) {
            ignore(job, outcome.reason());
        } else if (outcome.ending() == Workers.Ending.NEW_REQUIREMENTS && ++job.attempts.exempt < MAX_EXEMPT_ATTEMPTS) {
            job.generated.addAll(outcome.generated());
            tracker.change(job, Job.State.WAITING);
            roots.invalidate();
            queue.consider(job);
        } else {
            retryOrFail(job, outcome);
        }
    }

    private void succeed(Job job, Optional<Workers.Product> product) throws IOException {
        job.attempts.exempt = job.attempts.count;
        if (job.isTest) {
            if (product.isPresent()) output.recordPassedTest(record(job, product.get()));
            complete(job, Job.State.PASSED);
            return;
        }
        loops.toBootstrap.remove(job);
        job.sequence = output.nextSequence();
        if (product.isPresent()) store(job, product.get());
        tracker.checkReserved(
                job,
                product.isPresent()
                        ? inventory.record(job.node).orElseThrow().rpms().keySet()
                        : job.node.rpms);
        complete(job, Job.State.BUILT);
    }

    private BuildRecord record(Job job, Workers.Product product) throws IOException {
        Map<String, Long> sizes = new TreeMap<>();
        for (BinaryPackage binary : product.binaries())
            sizes.put(String.valueOf(binary.file().getFileName()), Files.size(binary.file()));
        return new BuildRecord(
                job.source,
                product.stamp(),
                job.sequence,
                job.remainingCascade,
                job.attempts.lastMillis,
                sizes,
                product.binaries().stream()
                        .flatMap(BinaryPackage::notableNames)
                        .distinct()
                        .toList(),
                Optional.of(rebuildPolicy.inputs(job.root)),
                job.generated.stream().map(Dependency::toString).toList());
    }

    private void store(Job job, Workers.Product product) throws IOException {
        // The metadata must not list the old files while the new ones replace them.
        if (inventory.record(job.node).isPresent()) publish(job);
        output.commit(product.directory(), record(job, product));
        publish(null);
        roots.refresh(job.node);
        queue.reconsiderOpen();
        builtInThisPass = true;
    }

    private void publish(@Nullable Job excluded) throws IOException {
        output.publish(
                builds.stream()
                        .filter(build -> !build.equals(excluded) && build.state() != Job.State.FAILED)
                        .map(build -> build.source)
                        .toList(),
                settings.limits);
    }

    private void retryOrFail(Job job, Workers.Outcome outcome) throws IOException {
        boolean endless = outcome.ending() == Workers.Ending.NEW_REQUIREMENTS;
        boolean cancelled = outcome.ending() == Workers.Ending.CANCELLED;
        job.reason = endless ? "it keeps finding new build requirements" : outcome.reason();
        job.attempts.agentFailed = outcome.ending() != Workers.Ending.CHECKS_FAILED && !cancelled;
        if (!stopping
                && !endless
                && job.attempts.failures() < (job.isTest ? settings.testAttempts : settings.attempts)) {
            tracker.change(job, Job.State.READY);
            start(job);
            return;
        }
        tracker.change(job, cancelled ? Job.State.BLOCKED : Job.State.FAILED);
        stopping |= settings.stopOnFailure && job.attempts.agentFailed;
        if (!job.isTest && job.sequence > 0) publish(null);
    }

    /**
     * When no job is running or ready, breaks a loop or stops waiting for a requirement. Returns whether a job can now
     * proceed.
     */
    private boolean resolveStall() throws IOException {
        List<Job> stalled = queue.stalled();
        List<Job> freed = loops.cutFound(stalled);
        freed.forEach(queue::consider);
        if (!freed.isEmpty()) return true;
        // A simulated build reveals no provides, so there is no reason to give up one requirement at a time.
        boolean progress = waitPolicy.giveUp(stalled, workers instanceof SimulatedWorkers);
        if (progress) queue.reconsiderOpen();
        return progress;
    }

    /**
     * Rechecks every finished build, because a later build may provide something that its root lacked. Returns false if
     * there is no need to.
     */
    private boolean startAnotherPass() {
        boolean bootstrap = !builtInThisPass && settings.bootstrap && !bootstrapped;
        if (!builtInThisPass && !bootstrap) return false;
        if (++passes > MAX_PASSES) {
            tracker.warn("the build roots were still changing after " + MAX_PASSES + " passes; run again to continue");
            return false;
        }
        bootstrapped |= bootstrap;
        builtInThisPass = false;
        for (Set<Job> loop : bootstrap ? loops.members : List.<Set<Job>>of()) {
            if (loop.stream().allMatch(Job::hasSucceeded)
                    && loop.stream()
                            .anyMatch(job -> job.state() == Job.State.BUILT || rebuildPolicy.wasBuiltWithStandIns(job)))
                loops.toBootstrap.addAll(loop);
        }
        for (Job build : builds) {
            if (build.state().canBecome(Job.State.RECHECKING)) tracker.change(build, Job.State.RECHECKING);
            queue.consider(build);
        }
        return true;
    }
}
