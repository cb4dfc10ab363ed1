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
 * Builds the source packages of a {@link BuildGraph} in dependency order, by calling a {@link BuildAgent} for each.
 * Jobs run in parallel, longest critical path first. A package is skipped if it is unchanged since the last run in the
 * same output directory.
 *
 * <pre>{@code
 * BuildGraph graph = BuildGraph.ofSources(List.of(Repository.open(Path.of("SRPMS"))));
 * Scheduler scheduler = Scheduler.builder(Path.of("out")).jobs(4).build();
 * BuildAgent agent = BuildAgent.command(List.of("./build.sh", "{srpm}", "{out}", "{deps}"));
 * BuildReport report = scheduler.run(graph, agent);
 * if (!report.isSuccessful()) report.builds().forEach(System.out::println);
 * }</pre>
 *
 * <p>A failed build is recorded in the report and does not throw. A run that is killed at any moment loses no finished
 * build. A run works on a copy of the graph, and every thread that it starts has ended when it returns.
 *
 * <p>A scheduler is immutable. Only one run at a time can use an output directory.
 */
public final class Scheduler {
    private final Settings settings;
    private final Consumer<? super JobStatus> listener;

    private Scheduler(Settings settings, Consumer<? super JobStatus> listener) {
        this.settings = settings;
        this.listener = listener;
    }

    /** Returns a builder for a scheduler that stores packages, logs and build state in the given directory. */
    public static Builder builder(Path outputDirectory) {
        return new Builder(outputDirectory);
    }

    /**
     * Runs the builds and tests, and writes {@code summary.csv} and {@code graph.dot} into the output directory. To
     * cancel, interrupt the calling thread: this method interrupts the agents, waits for them, and returns the report
     * with the thread's interrupt status set.
     *
     * @throws IllegalArgumentException before anything is built, if a name given to the builder is unknown, or is both
     *     ignored and requested
     * @throws IOException if another run has locked the output directory, or it cannot be read or written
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
                task.root().locations(),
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
     * Simulates a run in which every job succeeds in its expected time, and returns its report. Nothing is built or
     * written. A requirement whose provider is known only after a build stays unresolved.
     */
    public BuildReport dryRun(BuildGraph graph) throws IOException {
        Graph copy = graph.graph.copy();
        return execute(copy, new RunGoals(copy, settings), BuildState.read(settings.output), new SimulatedWorkers());
    }

    /**
     * Configures a {@link Scheduler}. Each method modifies this builder and returns it. Methods that take a collection
     * add to the values of earlier calls. A source package is selected by its spec name, its file name or a name that
     * it provides.
     *
     * <p>A builder is not thread-safe. After {@link #build()}, its methods throw {@link IllegalStateException}.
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

        /**
         * Adds packages to the goal, which is built with all its dependencies. With no goal and no image, every source
         * package is built.
         */
        public Builder goal(Collection<String> names) {
            return set(s -> s.build.addAll(List.copyOf(names)));
        }

        /**
         * Adds to the goal the local packages that an image configuration of the Azure Linux toolkit installs. Its
         * package lists are resolved against the directory of the configuration.
         */
        public Builder image(Path config) {
            return image(config, config.resolveSibling(""));
        }

        /**
         * Adds to the goal the local packages that an image configuration of the Azure Linux toolkit installs.
         *
         * @param baseDirectory the directory against which the paths of its package lists are resolved
         * @since 1.1
         */
        public Builder image(Path config, Path baseDirectory) {
            return set(s -> s.images.put(requireNonNull(config), requireNonNull(baseDirectory)));
        }

        /** Sets how many levels of reverse dependencies are added to the goal; 0 by default. */
        public Builder extraLayers(int layers) {
            return set(s -> s.extraLayers = atLeast(0, layers, "layers"));
        }

        /** Builds the named packages even if they are up to date. */
        public Builder rebuild(Collection<String> names) {
            return set(s -> s.rebuild.addAll(List.copyOf(names)));
        }

        /**
         * Skips the builds of the named packages. They are {@link JobState#IGNORED}, produce no files and do not fail
         * the run. An unknown name is only a warning.
         */
        public Builder ignore(Collection<String> names) {
            return set(s -> s.ignore.addAll(List.copyOf(names)));
        }

        /**
         * Runs the tests of the named packages. A test is skipped only if a pass is recorded, and its source, its build
         * and its build root have not changed since.
         */
        public Builder test(Collection<String> names) {
            return set(s -> s.test.addAll(List.copyOf(names)));
        }

        /**
         * Sets whether every package of the goal is tested. By default only those named in {@link #test} and
         * {@link #retest} are.
         */
        public Builder testAll(boolean all) {
            return set(s -> s.testAll = all);
        }

        /** Runs the tests of the named packages even if they have passed and nothing has changed since. */
        public Builder retest(Collection<String> names) {
            return set(s -> s.retest.addAll(List.copyOf(names)));
        }

        /** Skips the tests of the named packages. An unknown name is only a warning. */
        public Builder ignoreTests(Collection<String> names) {
            return set(s -> s.ignoreTests.addAll(List.copyOf(names)));
        }

        /** Sets the maximum number of builds and tests that run in parallel; 1 by default. */
        public Builder jobs(int jobs) {
            return set(s -> s.jobs = atLeast(1, jobs, "jobs"));
        }

        /** Sets the maximum number of attempts for each build; 1 by default, which means no retries. */
        public Builder attempts(int attempts) {
            return set(s -> s.attempts = atLeast(1, attempts, "attempts"));
        }

        /** Sets the maximum number of attempts for each test; 1 by default, which means no retries. */
        public Builder testAttempts(int attempts) {
            return set(s -> s.testAttempts = atLeast(1, attempts, "attempts"));
        }

        /** Sets the delay before the first retry; one second by default. The nth retry waits n times as long. */
        public Builder retryDelay(Duration delay) {
            if (delay.isNegative()) throw new IllegalArgumentException("a delay cannot be negative: " + delay);
            return set(s -> s.retryDelay = delay);
        }

        /**
         * Sets the timeout for each attempt, after which the agent is interrupted and the attempt fails. By default
         * there is none.
         */
        public Builder timeout(Duration timeout) {
            if (timeout.isNegative() || timeout.isZero())
                throw new IllegalArgumentException("a timeout must be positive");
            return set(s -> s.timeout = timeout);
        }

        /**
         * Sets whether a failure stops new jobs from starting. By default, jobs that do not depend on the failed one
         * still run.
         */
        public Builder stopOnFailure(boolean stop) {
            return set(s -> s.stopOnFailure = stop);
        }

        /** Sets whether builds and passed tests that are up to date are skipped; true by default. */
        public Builder useCache(boolean use) {
            return set(s -> s.cache = use);
        }

        /**
         * Sets the maximum number of levels of dependents that are rebuilt because of a rebuild. By default there is no
         * limit.
         */
        public Builder maxCascade(int steps) {
            return set(s -> s.cascade = atLeast(0, steps, "the cascade"));
        }

        /**
         * Adds prebuilt binary packages, by file name or path. Build roots prefer them to upstream packages, and they
         * can break dependency loops.
         */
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

        /**
         * Sets whether a source package counts as built ({@link JobState#DELTA}) if the {@link #upstream} repositories
         * have its binary packages in the same version; false by default.
         */
        public Builder deltas(boolean use) {
            return set(s -> s.deltas = use);
        }

        /**
         * Sets whether {@link #upstream} packages of the same version may break a dependency loop that no prebuilt
         * package breaks; false by default. Even if false, upstream packages may supply the base packages, and may
         * break a loop that the sources do not declare, with a warning.
         */
        public Builder upstreamForLoops(boolean allow) {
            return set(s -> s.upstreamForLoops = allow);
        }

        /**
         * Sets whether {@link #upstream} packages of any version may break a dependency loop that no prebuilt package
         * breaks; false by default. The same version is preferred.
         */
        public Builder anyVersionForLoops(boolean allow) {
            return set(s -> s.anyVersionForLoops = allow);
        }

        /**
         * Sets whether requirements that stay unresolved are assumed to be available, and left out of build roots. By
         * default they block the jobs that need them.
         */
        public Builder assumeAvailable(boolean assume) {
            return set(s -> s.assumeAvailable = assume);
        }

        /**
         * Sets whether an implicit provide, such as {@code pkgconfig(x)}, is taken from upstream or assumed to be
         * available without waiting. By default a job that needs one waits until no other job can run, because a local
         * package may turn out to provide it.
         */
        public Builder trustImplicit(boolean trust) {
            return set(s -> s.trustImplicit = trust);
        }

        /**
         * Adds binary packages, by file name or path, that no build should produce. Producing one is a
         * {@linkplain BuildReport#conflicts() conflict}, which fails the run unless {@link #allowReserved} is set.
         */
        public Builder reserved(Collection<String> rpms) {
            return set(s -> rpms.forEach(rpm -> s.reserved.add(SourcePackage.fileName(rpm))));
        }

        /** Sets whether producing a {@link #reserved} package is only reported. By default it fails the run. */
        public Builder allowReserved(boolean allow) {
            return set(s -> s.allowReserved = allow);
        }

        /**
         * Sets expected build times, keyed by the file name of the source package. They override the times recorded by
         * earlier runs, and are used for the critical path and for dry runs.
         */
        public Builder expectedDurations(Map<String, Duration> durations) {
            if (durations.values().stream().anyMatch(Duration::isNegative))
                throw new IllegalArgumentException("an expected duration cannot be negative");
            return set(s -> s.durations.putAll(Map.copyOf(durations)));
        }

        /**
         * Sets the target architecture; the host's by default. A source package whose {@code ExclusiveArch} or
         * {@code ExcludeArch} rules it out is {@link JobState#IGNORED}, and provides nothing.
         *
         * @throws IllegalArgumentException if it is not one of rpm's architecture names, such as {@code x86_64}
         * @since 1.1
         */
        public Builder arch(String arch) {
            return set(s -> s.arch = SourceArch.requireKnown(arch));
        }

        /**
         * Sets whether a change to an upstream package in a build root causes a rebuild; false by default.
         *
         * @since 1.1
         */
        public Builder followUpstream(boolean follow) {
            return set(s -> s.followUpstream = follow);
        }

        /**
         * Sets whether a dependency loop in which a package was built is built a second time, against its own new
         * packages; false by default.
         *
         * @since 1.1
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

        /**
         * Sets the listener for job state changes. It is called on the thread that called {@link Scheduler#run} or
         * {@link Scheduler#dryRun}.
         */
        public Builder listener(Consumer<? super JobStatus> listener) {
            return set(s -> this.listener = requireNonNull(listener));
        }

        /** Creates the scheduler. This builder cannot be used afterwards. */
        public Scheduler build() {
            List<Settings> taken = new ArrayList<>();
            set(taken::add);
            open = null;
            return new Scheduler(taken.get(0), listener);
        }
    }
}
