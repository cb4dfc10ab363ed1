package org.rpm4j.scheduler;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.repo.Resolver;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.engine.Run;
import org.rpm4j.scheduler.internal.engine.RunGoals;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.SourceArch;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.scheduler.internal.state.BuildState;
import org.rpm4j.scheduler.internal.worker.Agent;
import org.rpm4j.scheduler.internal.worker.AgentWorkers;
import org.rpm4j.scheduler.internal.worker.SimulatedWorkers;
import org.rpm4j.scheduler.internal.worker.Workers;

/**
 * Has a {@link BuildAgent} build the source packages of a graph: in a right order, in parallel, longest critical path
 * first, and only what changed since the last run in the same output folder.
 *
 * <p>A run that is killed at any moment loses no finished build. A failed build is a result and no exception. A run
 * works on a copy of the graph, and every thread that it starts has ended when it returns. Immutable.
 */
public final class Scheduler {
    private final Settings settings;
    private final Consumer<? super JobStatus> listener;

    private Scheduler(Settings settings, Consumer<? super JobStatus> listener) {
        this.settings = settings;
        this.listener = listener;
    }

    /** Returns a builder for runs that keep their packages, logs and state in a folder. */
    public static Builder builder(Path outputFolder) {
        return new Builder(outputFolder);
    }

    /**
     * Builds, and writes {@code summary.csv} and {@code graph.dot} into the output folder. To cancel, interrupt the
     * calling thread: the agents are interrupted and waited for, and the report is returned with the interrupt still
     * set.
     *
     * @throws IllegalArgumentException before anything is built, if a name is unknown or the lists contradict each
     *     other
     * @throws IOException if another run has the output folder, or it cannot be used
     */
    public BuildReport run(BuildGraph graph, BuildAgent agent) throws IOException {
        Graph copy = graph.graph.copy();
        RunGoals goals = new RunGoals(copy, settings);
        try (BuildState output = BuildState.lock(settings.output);
                Workers workers = new AgentWorkers(adapt(agent), output, new Locations(copy.base), settings)) {
            BuildReport report = execute(copy, goals, output, workers);
            output.replace("summary.csv", report::writeCsv);
            output.replace("graph.dot", report.graph()::writeDot);
            return report;
        }
    }

    private static Agent adapt(BuildAgent agent) {
        requireNonNull(agent);
        return (task, sourceRpm, outputDirectory, log, repository) -> agent.run(new BuildRequest(
                task.isTest() ? JobKind.TEST : JobKind.BUILD,
                sourceRpm,
                outputDirectory,
                task.dependencies(),
                log,
                task.number(),
                repository));
    }

    private BuildReport execute(Graph graph, RunGoals goals, BuildState output, Workers workers) throws IOException {
        Run run = new Run(
                graph,
                goals,
                output,
                workers,
                settings,
                (job, blockage) -> listener.accept(new JobStatus(job, blockage)));
        return new BuildReport(graph, run.execute());
    }

    /**
     * Returns the report that a run would give if every job succeeded in its expected time. Nothing is built or
     * written. What only a new binary package could reveal stays unresolved.
     */
    public BuildReport dryRun(BuildGraph graph) throws IOException {
        Graph copy = graph.graph.copy();
        return execute(copy, new RunGoals(copy, settings), BuildState.read(settings.output), new SimulatedWorkers());
    }

    /**
     * The settings of a scheduler. A name in a list is a spec, a source package's file name or a provided name. Methods
     * that take lists add to them. Not safe for several threads, and not usable after {@link #build()}.
     */
    public static final class Builder {
        private @Nullable Settings open;
        private Consumer<? super JobStatus> listener = status -> {};

        private Builder(Path output) {
            open = new Settings(requireNonNull(output));
        }

        private Builder set(Consumer<Settings> change) {
            if (open == null) throw new IllegalStateException("this builder has already built its scheduler");
            change.accept(open);
            return this;
        }

        private static int atLeast(int least, int value, String what) {
            if (value < least)
                throw new IllegalArgumentException(what + " must be at least " + least + ", not " + value);
            return value;
        }

        /** Builds these and all that they need. With no goal and no image, everything is built. */
        public Builder goal(Collection<String> names) {
            return set(s -> s.build.addAll(List.copyOf(names)));
        }

        /** Adds the local packages of an image configuration of the Azure Linux toolkit to the goal. */
        public Builder image(Path config) {
            return image(config, config.resolveSibling(""));
        }

        /** Does the same for a configuration whose package lists are relative to another folder than its own. */
        public Builder image(Path config, Path baseFolder) {
            return set(s -> s.images.put(requireNonNull(config), requireNonNull(baseFolder)));
        }

        /** Adds to the goal what needs it, this many packages outwards; 0 by default. */
        public Builder extraLayers(int layers) {
            return set(s -> s.extraLayers = atLeast(0, layers, "layers"));
        }

        /** Builds these even if they are up to date. */
        public Builder rebuild(Collection<String> names) {
            return set(s -> s.rebuild.addAll(List.copyOf(names)));
        }

        /** Lets these succeed with no work and no files. An unknown name is only a warning. */
        public Builder ignore(Collection<String> names) {
            return set(s -> s.ignore.addAll(List.copyOf(names)));
        }

        /** Tests these, unless they and all that their tests need are up to date. */
        public Builder test(Collection<String> names) {
            return set(s -> s.test.addAll(List.copyOf(names)));
        }

        /** Sets whether every package of the goal is tested. By default only the listed ones are. */
        public Builder testAll(boolean all) {
            return set(s -> s.testAll = all);
        }

        /** Tests these even if they are up to date. */
        public Builder retest(Collection<String> names) {
            return set(s -> s.retest.addAll(List.copyOf(names)));
        }

        /** Skips the tests of these. An unknown name is only a warning. */
        public Builder ignoreTests(Collection<String> names) {
            return set(s -> s.ignoreTests.addAll(List.copyOf(names)));
        }

        /** Sets how many jobs run at once; 1 by default. */
        public Builder jobs(int jobs) {
            return set(s -> s.jobs = atLeast(1, jobs, "jobs"));
        }

        /** Sets how often a build is tried in all; once by default. */
        public Builder attempts(int attempts) {
            return set(s -> s.attempts = atLeast(1, attempts, "attempts"));
        }

        /** Sets how often a test is tried in all; once by default. */
        public Builder testAttempts(int attempts) {
            return set(s -> s.testAttempts = atLeast(1, attempts, "attempts"));
        }

        /** Sets the pause before the first retry; the nth waits n times as long. One second by default. */
        public Builder retryDelay(Duration delay) {
            if (delay.isNegative()) throw new IllegalArgumentException("a delay cannot be negative: " + delay);
            return set(s -> s.retryDelay = delay);
        }

        /** Ends an attempt that takes longer than this. By default there is no limit. */
        public Builder timeout(Duration timeout) {
            if (timeout.isNegative() || timeout.isZero())
                throw new IllegalArgumentException("a time-out must be positive");
            return set(s -> s.timeout = timeout);
        }

        /** Sets whether a failure stops new jobs from starting. By default all that does not depend on it goes on. */
        public Builder stopOnFailure(boolean stop) {
            return set(s -> s.stopOnFailure = stop);
        }

        /** Sets whether existing binary packages spare a build, as they do by default. */
        public Builder useCache(boolean use) {
            return set(s -> s.cache = use);
        }

        /** Limits how many packages outwards a rebuild causes others. By default there is no limit. */
        public Builder maxCascade(int steps) {
            return set(s -> s.cascade = atLeast(0, steps, "the cascade"));
        }

        /** Names binary packages that already exist, by file name or path. */
        public Builder prebuilt(Collection<String> rpms) {
            return set(s -> s.prebuilt.addAll(List.copyOf(rpms)));
        }

        /**
         * Adds packages to every build root, like mock's {@code chroot_setup_cmd}. If the run builds one of them or of
         * their dependencies, that build comes first, and the other roots use its packages.
         *
         * @param names package names, capabilities, or {@code @GROUP} for a group of the {@link #upstream} repositories
         * @since 1.2
         */
        public Builder basePackages(Collection<String> names) {
            return set(s -> s.basePackages.addAll(List.copyOf(names)));
        }

        /** Sets the repositories of binary packages that supply the dependencies which are not built locally. */
        public Builder upstream(Resolver upstream) {
            return set(s -> s.upstream = requireNonNull(upstream));
        }

        /** Sets whether upstream's binaries of the same version spare a build. By default they do not. */
        public Builder deltas(boolean use) {
            return set(s -> s.deltas = use);
        }

        /**
         * Sets whether upstream packages of the same version may break loops where nothing is prebuilt. By default they
         * may not.
         */
        public Builder upstreamForLoops(boolean allow) {
            return set(s -> s.upstreamForLoops = allow);
        }

        /**
         * Sets whether upstream packages may break loops and, as a last resort, be of another version. By default they
         * may not.
         */
        public Builder anyVersionForLoops(boolean allow) {
            return set(s -> s.anyVersionForLoops = allow);
        }

        /** Sets whether what stays unresolved is taken as given. By default it blocks what needs it. */
        public Builder assumeAvailable(boolean assume) {
            return set(s -> s.assumeAvailable = assume);
        }

        /**
         * Sets whether a name such as {@code pkgconfig(x)} that upstream has, or that is assumed, is taken at once. By
         * default it is taken only when nothing else can be built, since a local package may turn out to provide it.
         */
        public Builder trustImplicit(boolean trust) {
            return set(s -> s.trustImplicit = trust);
        }

        /**
         * Names binary packages that no build should make. One that is made is a conflict, which fails the run unless
         * {@link #allowReserved} is set.
         */
        public Builder reserved(Collection<String> rpms) {
            return set(s -> rpms.forEach(rpm -> s.reserved.add(SourcePackage.fileName(rpm))));
        }

        /** Sets whether making a reserved package is only reported. By default it fails the run. */
        public Builder allowReserved(boolean allow) {
            return set(s -> s.allowReserved = allow);
        }

        /** Says how long builds take, by the source package's file name, in place of what earlier runs recorded. */
        public Builder expectedDurations(Map<String, Duration> durations) {
            if (durations.values().stream().anyMatch(Duration::isNegative))
                throw new IllegalArgumentException("an expected duration cannot be negative");
            return set(s -> s.durations.putAll(Map.copyOf(durations)));
        }

        /**
         * Sets the architecture to build for; this machine's by default. A source for another is
         * {@link JobState#IGNORED}, and supplies nothing.
         *
         * @throws IllegalArgumentException if it is not one of rpm's words, such as {@code x86_64}
         */
        public Builder arch(String arch) {
            return set(s -> s.arch = SourceArch.requireKnown(arch));
        }

        /** Sets whether a change among upstream's packages in a build root causes a rebuild. By default it does not. */
        public Builder followUpstream(boolean follow) {
            return set(s -> s.followUpstream = follow);
        }

        /**
         * Sets whether a loop in which something was built is built once more, against its own new packages. By default
         * it is not.
         */
        public Builder bootstrap(boolean again) {
            return set(s -> s.bootstrap = again);
        }

        /**
         * Sets the limits for downloading source packages, for the resolver and for writing the repodata. The thread
         * limit does not cover the agents: each runs on a thread of its own, and {@link #jobs} limits those.
         */
        public Builder limits(Limits limits) {
            return set(s -> s.limits = requireNonNull(limits));
        }

        /** Sets who hears of each change of state, on the thread that called the run. */
        public Builder listener(Consumer<? super JobStatus> listener) {
            return set(s -> this.listener = requireNonNull(listener));
        }

        /** Returns the scheduler. */
        public Scheduler build() {
            List<Settings> taken = new ArrayList<>();
            set(taken::add);
            open = null;
            return new Scheduler(taken.get(0), listener);
        }
    }
}
