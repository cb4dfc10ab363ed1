package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.Names;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.SolverOptions;
import org.rpm4j.repo.internal.modules.ModuleSet;
import org.rpm4j.repo.internal.modules.ProfileRequest;
import org.rpm4j.repo.internal.rpmmd.Comps;
import org.rpm4j.repo.internal.solver.Architectures;
import org.rpm4j.repo.internal.solver.Clause;
import org.rpm4j.repo.internal.solver.Plan;
import org.rpm4j.repo.internal.solver.Planner;
import org.rpm4j.repo.internal.solver.Pool;
import org.rpm4j.repo.internal.solver.PoolSettings;
import org.rpm4j.repo.internal.solver.Requests;
import org.rpm4j.repo.internal.solver.Solution;
import org.rpm4j.repo.internal.solver.Solver;
import org.rpm4j.repo.internal.solver.SystemRequests;

/**
 * Resolves dependencies among the packages of some repositories by dnf's rules. It resolves for a system with nothing
 * installed, unless it has a {@linkplain Builder#target target}; see {@link Transaction} for that.
 *
 * <pre>{@code
 * Resolver resolver = Resolver.of(List.of(Repository.open(Path.of("repo"))));
 * Resolution result = resolver.install("nodejs");
 * if (result.isComplete()) result.packages().forEach(System.out::println);
 * else result.problems().forEach(System.err::println);
 * }</pre>
 *
 * <h2>Results</h2>
 *
 * <p>An unsatisfiable request does not throw; check {@link Resolution#isComplete()}. An install set with no problems is
 * valid: it honours versions, file requirements, rich dependencies, conflicts, obsoletes and the rule of one version
 * per name. A valid set is found whenever one exists, within {@link Limits#solverConflicts()}.
 *
 * <p>Packages that have no alternative are selected first. The remaining choices are decided by {@link Builder#prefer},
 * then repository priority, architecture, version, weak dependencies as hints, and name. Two limitations apply:
 *
 * <ul>
 *   <li><b>The set may differ from dnf's.</b> If several sets are valid, the resolver may choose a different one.
 *   <li><b>File conflicts are not checked.</b> rpm may still reject a set in which two packages install different files
 *       at the same path.
 * </ul>
 *
 * <h2>Resolving an uploaded package</h2>
 *
 * <p>{@code install(name)} searches every repository, so it may select the hosted version of a package instead of the
 * uploaded one. Use {@link #installPackages} to resolve exactly the upload:
 *
 * <pre>{@code
 * Repository hosted = Repository.open(Path.of("repo"));
 * try (RpmFile rpm = RpmFile.open(Path.of("upload.rpm"))) {
 *     Repository upload = Repository.of("upload", List.of(rpm));
 *     Resolution result = Resolver.of(List.of(upload, hosted)).installPackages(upload.packages());
 *     result.problems().forEach(System.err::println);
 * }
 * }</pre>
 *
 * <h2>Module streams</h2>
 *
 * <p>Packages hidden by modular filtering are never selected automatically. They are still listed and checked, and can
 * be installed by naming their version and release. Such a query is resolved as if every stream were enabled.
 *
 * <h2>Arguments</h2>
 *
 * <p>A name is a package name, optionally with its version, its architecture or both. A pattern may also contain
 * {@code *}, {@code ?} and {@code [...]}. A package argument must be one of {@link #packages()}. Any other package
 * causes an {@link IllegalArgumentException}, except in {@link #sourceOf} and {@link #binariesOf}, which return an
 * empty result.
 *
 * <h2>Cost and thread safety</h2>
 *
 * <p>A resolver is immutable and thread-safe, and is meant to be reused. A query compiles solver rules only for the
 * packages that it can reach, and later queries reuse them. A failure to read a file list throws
 * {@link UncheckedIOException}.
 */
public final class Resolver {

    private final List<Repository> repositories;
    /** BuildRootSolver reads this field by name, so that the API needs no accessor for it. */
    private final Pool pool;

    private final Solver solver;
    private final Builder settings;
    private final Lazy<ModuleSet> modules;
    private final Lazy<ExpectedPackages> expected;
    private final Lazy<SourceGraph> sourceGraph;
    private final PackageTable table;
    private final Lazy<Comps> comps;
    private final Lazy<SourceIndex> sourceIndex;
    private final Lazy<Dependents> dependents;

    private Resolver(Builder builder, List<RepositoryData> data, Pool pool, Lazy<ModuleSet> modules) {
        this.modules = modules;
        settings = builder;

        this.pool = pool;
        repositories = builder.repositories;
        Limits limits = builder.limits;

        comps = new Lazy<>(() -> readComps(data, limits));
        BitSet partial = partialRepositoryIds(data);
        solver = new Solver(pool, builder.limits, builder.weak, partial::get);
        List<String> outside = partial.stream()
                .boxed()
                .flatMap(id -> solver.rules.unmet(id).stream())
                .map(clause -> clause.dependency.name())
                .distinct()
                .sorted()
                .toList();
        if (!outside.isEmpty())
            pool.warnings.add("no project that is loaded builds "
                    + String.join(", ", outside.subList(0, Math.min(3, outside.size())))
                    + (outside.size() > 3 ? " and " + (outside.size() - 3) + " more" : "")
                    + "; all but a check take that as given");
        table = new PackageTable(solver, builder.withInstalled());
        sourceIndex = new Lazy<>(() -> new SourceIndex(table));
        expected = new Lazy<>(() -> new ExpectedPackages(table, limits));
        sourceGraph = new Lazy<>(
                () -> new SourceGraph(table, sourceIndex.get(), expected, partial, Parallel.threads(limits)));
        dependents = new Lazy<>(() -> new Dependents(table, sourceIndex.get(), expected.get()));
    }

    /**
     * Creates a resolver with the default settings. This indexes the repositories and scans their file lists for the
     * paths that packages require, which may involve a download.
     *
     * @throws UncheckedIOException if metadata cannot be read
     */
    public static Resolver of(List<Repository> repositories) {
        return builder(repositories).build();
    }

    /**
     * Returns a builder for a resolver over the given repositories. If two packages tie in every other respect, the one
     * from the earlier repository wins.
     */
    public static Builder builder(List<Repository> repositories) {
        return new Builder(repositories);
    }

    /** Configures a {@link Resolver}. The setters modify this builder and return it. It is not thread-safe. */
    public static final class Builder {
        private final List<Repository> repositories;
        private @Nullable String arch;
        private final List<String> excluded = new ArrayList<>();
        private final List<String> preferred = new ArrayList<>();
        private final List<Dependency> given = new ArrayList<>();
        private final Map<String, String> streams = new TreeMap<>();
        private boolean allStreams;
        private Limits limits = Limits.defaults();
        private boolean weak;
        private @Nullable TargetSystem target;

        /** The options of dnf.conf that the caller has set. */
        private final Map<String, Boolean> options = new TreeMap<>();

        private Builder(List<Repository> repositories) {
            this.repositories = List.copyOf(repositories);
        }

        private Builder copy() {
            Builder copy = new Builder(repositories);
            copy.arch = arch;
            copy.excluded.addAll(excluded);
            copy.preferred.addAll(preferred);
            copy.given.addAll(given);
            copy.streams.putAll(streams);
            copy.allStreams = allStreams;
            copy.limits = limits;
            copy.weak = weak;
            copy.target = target;
            copy.options.putAll(options);
            return copy;
        }

        /**
         * Resolves for a system, with its architecture, module streams and installed packages. The installed packages
         * join {@link Resolver#packages()}, in a repository named {@code installed}, and
         * {@link Resolver#install(String...)} returns only what the system lacks.
         *
         * @since 1.2
         */
        public Builder target(TargetSystem system) {
            target = requireNonNull(system);
            return this;
        }

        /**
         * Sets whether a request fails if the newest version cannot be installed, instead of taking an older one, like
         * dnf's {@code --best}. The default is false, unless the {@link DnfConfig} that loaded the repositories sets
         * {@code best}.
         *
         * @since 1.2
         */
        public Builder best(boolean required) {
            options.put("best", required);
            return this;
        }

        /**
         * Sets whether a transaction may remove installed packages that stand in its way, like dnf's
         * {@code --allowerasing}. The default is false.
         *
         * @since 1.2
         */
        public Builder allowErasing(boolean allowed) {
            options.put("allowerasing", allowed);
            return this;
        }

        /**
         * Sets whether {@link Resolver#remove} also removes the dependencies that nothing else needs. The default is
         * true, unless the {@link DnfConfig} turns off {@code clean_requirements_on_remove}.
         *
         * @since 1.2
         */
        public Builder removeUnused(boolean remove) {
            options.put("clean_requirements_on_remove", remove);
            return this;
        }

        /**
         * Sets the target architecture. The default is that of the {@linkplain #target target}, or of the
         * {@link DnfConfig} that loaded the repositories. Without either, it is the most common architecture of the
         * binary packages.
         */
        public Builder arch(String arch) {
            this.arch = requireNonNull(arch);
            return this;
        }

        /**
         * Excludes the packages that match a name or pattern, like dnf's {@code --exclude}. Repeated calls add
         * patterns.
         */
        public Builder exclude(String pattern) {
            excluded.add(requireNonNull(pattern));
            return this;
        }

        /**
         * Prefers the packages that match a name or pattern whenever there is a choice. Repeated calls add patterns.
         */
        public Builder prefer(String pattern) {
            preferred.add(requireNonNull(pattern));
            return this;
        }

        /**
         * Sets whether results include weak dependencies (Recommends and Supplements) that can be installed. The
         * default is false, unlike dnf's.
         */
        public Builder weakDependencies(boolean include) {
            weak = include;
            return this;
        }

        /**
         * Sets the limits on the solver's work and on the threads that compute a build order. File lists are read under
         * the limits that their repository was loaded with.
         */
        public Builder limits(Limits limits) {
            this.limits = requireNonNull(limits);
            return this;
        }

        /**
         * Enables a module stream, overriding the module's default and any {@link DnfConfig}. The pseudo-module
         * {@code platform} sets the platform, which otherwise comes from the system's configuration or from the
         * modules' requirements.
         *
         * @throws IllegalArgumentException if another stream of this module was already enabled on this builder
         * @since 1.1
         */
        public Builder enableStream(String module, String stream) {
            String earlier = streams.put(requireNonNull(module), requireNonNull(stream));
            if (earlier != null && !earlier.equals(stream))
                throw new IllegalArgumentException(
                        earlier.isEmpty() || stream.isEmpty()
                                ? module + " cannot be both enabled and disabled"
                                : "only one stream of " + module + " can be enabled");
            return this;
        }

        /**
         * Disables a module, like {@code dnf module disable}. None of its streams is active, so packages of the same
         * names outside the module can be selected.
         *
         * @throws IllegalArgumentException if a stream of this module was enabled on this builder
         * @since 1.2
         */
        public Builder disableModule(String module) {
            return enableStream(module, "");
        }

        /**
         * Turns off modular filtering, so that packages of every stream can be selected. It cannot be combined with
         * {@link #enableStream}.
         *
         * @since 1.1
         */
        public Builder allStreams() {
            allStreams = true;
            return this;
        }

        /**
         * Treats a capability or path as already provided, so that no package is added for it.
         *
         * @throws IllegalArgumentException if it is a rich dependency
         * @since 1.1
         */
        public Builder given(Dependency capability) {
            if (capability.isRich())
                throw new IllegalArgumentException("a rich dependency cannot be given: " + capability);
            given.add(capability);
            return this;
        }

        /** Combines the target with the configuration that the repositories were loaded from. */
        private Machine machine(List<RepositoryData> data) {
            Machine configured = data.stream()
                    .map(repository -> repository.rules().machine())
                    .filter(Machine::isKnown)
                    .findFirst()
                    .orElse(Machine.UNKNOWN);
            SolverOptions all = configured.options();
            for (Map.Entry<String, Boolean> option : options.entrySet())
                all = all.with(option.getKey(), option.getValue());
            if (target == null) return new Machine(configured.arch(), configured.modules(), all);
            return new Machine(
                    target.arch().orElse(configured.arch()),
                    configured
                            .modules()
                            .overriddenBy(target.modules)
                            .withPlatform(configured.modules().platform()),
                    all);
        }

        private static Set<PackageData> select(List<String> patterns, List<RepositoryData> data) {
            Set<PackageData> found = new HashSet<>();
            for (String pattern : patterns)
                found.addAll(Names.select(
                        pattern,
                        data.stream()
                                .flatMap(repository -> repository.packages().stream())
                                .toList()));
            return found;
        }

        /**
         * Builds the resolver. This indexes the repositories and may download their file lists.
         *
         * @throws IllegalArgumentException if no package fits the architecture, or a stream cannot be enabled
         * @throws UncheckedIOException if metadata cannot be read
         */
        public Resolver build() {
            if (allStreams && !streams.isEmpty())
                throw new IllegalArgumentException("enable either some module streams or all");
            TargetSystem system = target;
            if (system != null
                    && repositories.stream()
                            .anyMatch(repository -> repository.data.index().equals(system.installed.data.index())))
                throw new IllegalArgumentException("the installed packages cannot also be a repository");
            return copy().create();
        }

        private List<Repository> withInstalled() {
            return target == null
                    ? repositories
                    : Stream.concat(repositories.stream(), Stream.of(target.installed))
                            .toList();
        }

        private Resolver create() {
            List<RepositoryData> data =
                    repositories.stream().map(repository -> repository.data).toList();
            List<RepositoryData> all =
                    withInstalled().stream().map(repository -> repository.data).toList();
            Machine machine = machine(data);
            Lazy<ModuleSet> modules = new Lazy<>(() -> {
                try {
                    return new ModuleSet(data, machine.modules(), streams, limits);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            Set<PackageData> excludedPackages = select(excluded, data);
            data.forEach(
                    repository -> excludedPackages.addAll(repository.rules().excludedFrom(repository.packages())));
            try {
                Pool pool = new Pool(
                        all,
                        new PoolSettings(
                                arch != null || !machine.isKnown() ? arch : machine.arch(),
                                excludedPackages,
                                select(preferred, data),
                                allStreams ? Map.of() : modules.get().hidden(),
                                List.copyOf(given),
                                machine,
                                target == null ? Set.of() : new HashSet<>(target.installed.data.packages())));
                if (!allStreams) pool.warnings.addAll(modules.get().warnings);
                return new Resolver(this, data, pool, modules);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Returns the repositories. */
    public List<Repository> repositories() {
        return repositories;
    }

    /** Returns the target architecture. */
    public String arch() {
        return pool.arch;
    }

    /**
     * Returns warnings about conditions that may cause unexpected results, such as a tie between architectures, a
     * default module stream that was skipped, or file lists that a query needed but the server did not have. Queries
     * can add warnings, so call this method after them.
     *
     * @since 1.1
     */
    public List<String> warnings() {
        return List.copyOf(pool.warnings);
    }

    private Comps readComps(List<RepositoryData> data, Limits limits) {
        try {
            return Comps.read(
                    data.stream()
                            .flatMap(repository -> repository.documents(Document.GROUPS).stream())
                            .toList(),
                    Architectures.basearch(pool.arch),
                    limits);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Returns the ids of the packages from partial repositories. An OBS project is partial: it depends on its base
     * distribution's packages but does not list them.
     */
    private BitSet partialRepositoryIds(List<RepositoryData> data) {
        BitSet found = new BitSet();
        data.stream()
                .filter(repository -> repository.rules().partial())
                .flatMap(repository -> repository.packages().stream())
                .mapToInt(pool::idOf)
                .filter(id -> id >= 0)
                .forEach(found::set);
        return found;
    }

    /** Returns every package that is not excluded, of any architecture, in the order of the repositories. */
    public List<RpmPackage> packages() {
        return table.all();
    }

    /** Returns the binary and source packages that match a name or pattern, best first. */
    public List<RpmPackage> find(String pattern) {
        return table.get(pool.matching(pattern, pkg -> true));
    }

    /**
     * Returns the best binary package with a name.
     *
     * @throws UnknownPackageException if there is none
     */
    public RpmPackage binary(String name) {
        return best(name, PackageData::isBinary)
                .orElseThrow(
                        () -> new UnknownPackageException(pool.unknown(name, "binary package", PackageData::isBinary)));
    }

    /**
     * Returns the best source package with a name, or else the source of the best binary package with it.
     *
     * @throws UnknownPackageException if there is neither
     */
    public RpmPackage source(String name) {
        return best(name, PackageData::isSource)
                .or(() -> best(name, PackageData::isBinary).flatMap(this::sourceOf))
                .orElseThrow(
                        () -> new UnknownPackageException(pool.unknown(name, "source package", PackageData::isSource)));
    }

    /**
     * Returns the source package of a binary package. This is the version that it was built from if a repository has
     * that version, and otherwise the best source package of the same name.
     */
    public Optional<RpmPackage> sourceOf(RpmPackage binary) {
        return sourceIndex.get().sourceOf(binary);
    }

    /** Returns the binary packages for which {@link #sourceOf} returns the given source package. */
    public List<RpmPackage> binariesOf(RpmPackage source) {
        return sourceIndex.get().binariesOf(source);
    }

    /**
     * Returns the binary packages that provide a capability or own a path, best first. Looking up a path may require a
     * scan of the file lists.
     *
     * @throws UncheckedIOException if the answer needs file lists that a repository lacks
     */
    public List<RpmPackage> providers(Dependency capability) {
        int[] found = lookUp(capability);
        if (pool.mayHaveUnknownOwner(capability.name()))
            throw new UncheckedIOException(new IOException(
                    "the owners of " + capability + " are not known: " + String.join("; ", pool.missingFileLists)));
        return table.get(found);
    }

    /**
     * Resolves one set of packages that satisfies all the requests, like {@code dnf install}.
     *
     * <ul>
     *   <li>A request that matches no package name is treated as a capability or path.
     *   <li>For a bare name, a package that obsoletes it is preferred.
     *   <li>A pattern requests every name that it matches.
     *   <li>{@code @MODULE[:STREAM][/PROFILE]} requests a module profile, and enables its stream for this call.
     *   <li>{@code @NAME} requests a group or environment, if no module has that name.
     *   <li>The {@link RpmPackage#location()} of a package requests exactly that package.
     *   <li>An older version is selected if the newest cannot be installed.
     * </ul>
     *
     * <p>A name may select a package from any repository. To resolve a specific package, such as an upload, use
     * {@link #installPackages}.
     *
     * @return the install set; a request that matches nothing is reported as a problem that suggests similar names
     */
    public Resolution install(String... requests) {
        return install(List.of(requests));
    }

    /**
     * Resolves one set of packages that satisfies all the requests, like {@code dnf install}. A name may select a
     * package from any repository; use {@link #installPackages} for a specific package.
     *
     * @param requests package names, patterns, capabilities, paths or groups; see {@link #install(String...)} for the
     *     rules
     */
    public Resolution install(Collection<String> requests) {
        return pool.settings.installed().isEmpty()
                ? withProfiles(requests, Resolver::resolve, Transaction::resolution)
                : planInstall(requests.toArray(String[]::new)).resolution();
    }

    /**
     * Plans {@code dnf install} on the {@linkplain Builder#target target}, or on an empty system if there is none. A
     * name that is installed stays as it is, unless {@link Builder#best} is set. Other installed packages change only
     * if a dependency forces them to.
     *
     * @param requests the same forms as for {@link #install(String...)}
     * @since 1.2
     */
    public Transaction planInstall(String... requests) {
        return withProfiles(List.of(requests), (resolver, all) -> resolver.plan(all, jobs -> {}), failed -> failed);
    }

    /**
     * Plans {@code dnf upgrade} of every installed package. A version that cannot be installed is
     * {@linkplain Transaction#skipped() skipped} or, with {@link Builder#best}, is a problem.
     *
     * @since 1.2
     */
    public Transaction upgradeAll() {
        return upgrade();
    }

    /**
     * Plans {@code dnf upgrade} of the installed packages that match, or of all if there are no names. A name with a
     * version upgrades to that version. A name that is not installed is a problem, or a warning if another name is
     * installed.
     *
     * @since 1.2
     */
    public Transaction upgrade(String... names) {
        return plan(List.of(), jobs -> jobs.upgrade(List.of(names), any -> true));
    }

    /**
     * Plans {@code dnf upgrade --security}: an upgrade, to the newest version, of each package that lacks a security
     * fix. This reads the repositories' advisories, and may download them.
     *
     * @param names the packages to consider, or none for all
     * @throws UncheckedIOException if the advisories cannot be read, or no repository has any
     * @since 1.2
     */
    public Transaction upgradeSecurity(String... names) {
        return plan(List.of(), jobs -> {
            Advisories advisories = Advisories.of(repositories);
            advisories
                    .repositoriesWithout()
                    .forEach(name ->
                            jobs.warn(name + " has no advisories, so none of its packages counts as a security fix"));
            jobs.upgrade(List.of(names), advisories.withTarget(target()).securityFixes());
        });
    }

    /**
     * Plans {@code dnf downgrade}: each matching package goes to the version that is named, or else to the next older
     * one.
     *
     * @since 1.2
     */
    public Transaction downgrade(String... names) {
        return plan(List.of(), jobs -> jobs.downgrade(List.of(names)));
    }

    /**
     * Plans {@code dnf distro-sync}: each matching package, or every one if there are no names, goes to the best
     * version in the repositories, even if that is older. A package that no repository has stays.
     *
     * @since 1.2
     */
    public Transaction distroSync(String... names) {
        return plan(List.of(), jobs -> jobs.distroSync(List.of(names)));
    }

    /**
     * Plans {@code dnf remove} of the matching packages, of everything that requires them, and of their
     * {@linkplain Builder#removeUnused unused dependencies}. It needs no repository. A name that is not installed is a
     * warning.
     *
     * @since 1.2
     */
    public Transaction remove(String... names) {
        return plan(List.of(), jobs -> jobs.remove(List.of(names)));
    }

    @FunctionalInterface
    private interface Jobs {
        void addTo(SystemRequests jobs) throws IOException;
    }

    private Transaction plan(Collection<String> installs, Jobs others) {
        return plan(parse(installs, pool.options().obsoletes()), others);
    }

    private Transaction plan(Requests installs, Jobs others) {
        List<String> excludes = Stream.concat(settings.excluded.stream(), pool.options().excludes().stream())
                .toList();
        SystemRequests jobs =
                new SystemRequests(solver, installs, Builder.select(excludes, List.of(target().installed.data)));
        try {
            others.addTo(jobs);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Plan plan = new Planner(solver, jobs, target().facts(pool.options())).plan();
        List<Problem> doubts =
                doubts(plan.added().stream().mapToInt(Plan.Change::id).toArray());
        return doubts.isEmpty() ? Transactions.of(plan, table) : Transactions.failed(doubts, plan.warnings());
    }

    private TargetSystem target() {
        return settings.target == null ? TargetSystem.builder().build() : settings.target;
    }

    /**
     * Returns the best packages for some requests without their dependencies, and whether or not they can be installed,
     * like {@code dnf download}. A name never selects a package that obsoletes it.
     *
     * @param requests the same forms as for {@link #install(String...)}
     * @since 1.2
     */
    public Resolution select(String... requests) {
        return withProfiles(List.of(requests), Resolver::selectBest, Transaction::resolution);
    }

    /** Runs a query on a resolver in which the streams of the requested profiles are enabled. */
    private <T> T withProfiles(
            Collection<String> requests,
            BiFunction<Resolver, Collection<String>, T> query,
            Function<Transaction, T> failure) {
        Resolver resolver = this;
        try {
            Map<String, String> needed = ProfileRequest.streamsToEnable(requests, modules::get);
            if (!needed.isEmpty()) resolver = withStreams(needed);
        } catch (IllegalArgumentException e) {
            Problem problem =
                    new Problem(null, Dependency.named(String.join(" ", requests)), Failures.reason(e), List.of());
            return failure.apply(Transactions.failed(List.of(problem), List.of()));
        }
        return query.apply(resolver, requests);
    }

    private Resolver withStreams(Map<String, String> streams) {
        Builder builder = settings.copy();
        builder.streams.putAll(streams);
        return builder.create();
    }

    private Resolution resolve(Collection<String> requests) {
        Requests parsed = parse(requests, pool.options().obsoletes());
        return install(parsed.clauses, table.problems(parsed.failures)).withWarnings(parsed.warnings);
    }

    private Resolution selectBest(Collection<String> requests) {
        Requests parsed = parse(requests, false);
        int[] best = parsed.clauses.stream()
                .filter(clause -> clause.conditions.length == 0 && clause.providerCount > 0)
                .mapToInt(clause -> clause.options[0])
                .distinct()
                .toArray();
        List<Problem> problems = new ArrayList<>(table.problems(parsed.failures));
        problems.addAll(doubts(best));
        return new Resolution(table.get(best), table.get(best), List.of(), problems, false)
                .withWarnings(parsed.warnings);
    }

    private Requests parse(Collection<String> requests, boolean withObsoleters) {
        Requests parsed = new Requests(solver, comps::get, modules::get, withObsoleters);
        try {
            for (String request : requests) parsed.add(request);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return parsed;
    }

    /**
     * Resolves one set that contains exactly the given packages and all their dependencies. No other version is
     * substituted, so this is the method for checking an uploaded package. For a source package, the dependencies are
     * its build root.
     *
     * @throws IllegalArgumentException if a package is not one of {@link #packages()}
     */
    public Resolution installPackages(Collection<RpmPackage> packages) {
        if (!pool.settings.installed().isEmpty()) {
            Requests exact = parse(List.of(), false);
            packages.forEach(pkg -> exact.addPackage(table.idOf(pkg)));
            return plan(exact, jobs -> {}).resolution();
        }
        return install(
                packages.stream().map(pkg -> solver.exactly(table.idOf(pkg))).toList(), List.of());
    }

    /**
     * Resolves each package separately and returns the union of the results: the install dependencies of binary
     * packages and the build dependencies of source packages. The union may contain conflicting packages; use
     * {@link #installPackages} for a set that can be installed together. If only a source that has not been built can
     * provide a build dependency, the result has that source.
     */
    public Resolution dependencies(Collection<RpmPackage> packages) {
        ResolutionUnion union = new ResolutionUnion(table);
        for (RpmPackage pkg : packages) {
            if (pkg.isSource()) union.addBuildRoot(pkg, expected);
            else union.add(pkg);
        }
        return union.toResolution(packages, false);
    }

    /**
     * Returns everything needed to build the given packages from source and install them: their install dependencies,
     * the source packages of all of those, and the build dependencies of those sources. Passing a source package also
     * requests its binaries.
     */
    public Resolution selfBuild(Collection<RpmPackage> packages, SelfBuildOption... options) {
        return new SelfBuild(table, sourceIndex.get(), List.of(options)).of(packages);
    }

    /**
     * Returns the reverse dependencies of the given packages: everything that needs them to install or to build,
     * directly or transitively, through any capability, path or rich dependency. The search continues from each source
     * package to its binaries. The first call indexes the requirements of all packages.
     */
    public Resolution dependents(Collection<RpmPackage> packages, DependentsOption... options) {
        return dependents.get().of(packages, List.of(options));
    }

    /**
     * Returns the dependency cycles among the best binary package of each name and their dependencies. For cycles in
     * build dependencies, see {@link BuildOrder#dependencies()}.
     */
    public Resolution installLoops() {
        return dependencies(table.get(pool.bestOfEachName(PackageData::isBinary)))
                .onlyLoops();
    }

    /**
     * Checks every package, and returns one problem for each binary package of a compatible architecture that cannot be
     * installed and for each source package that cannot be built.
     */
    public List<Problem> check() {
        return table.problems(solver.check());
    }

    /** Returns a build order for the best source package of each name. */
    public BuildOrder buildOrder() {
        return buildOrder(table.get(pool.bestOfEachName(PackageData::isSource)));
    }

    /**
     * Returns a build order for the given packages. A binary package is replaced by its source package. The order
     * depends only on build requirements and the packages that they pull in.
     *
     * <p>A source with no binaries is expected to provide the names that it declares, and is added to the order if it
     * is needed. If the repositories have no binaries at all, the requirements that no source declares are ignored,
     * with a {@linkplain BuildOrder#warnings() warning}.
     *
     * @throws UnknownPackageException if no repository has the source of a given binary package
     */
    public BuildOrder buildOrder(Collection<RpmPackage> packages) {
        return new BuildOrder(sourceGraph.get().among(sourcesOf(packages), new SourceWarnings()), Set.of());
    }

    /**
     * Returns a build order for the changed packages and everything that they affect, which is each source package
     * whose build root contains a rebuilt package. Changed sources are built first: if one is in a dependency cycle, it
     * is built against the existing binaries of the others.
     *
     * @throws UnknownPackageException if no repository has the source of a given binary package
     */
    public BuildOrder rebuildOrder(Collection<RpmPackage> changed) {
        SourceGraph graph = sourceGraph.get();
        List<RpmPackage> sources = sourcesOf(changed);
        SourceWarnings warnings = new SourceWarnings();
        return new BuildOrder(
                graph.among(
                        graph.affected(sources, table.get(pool.bestOfEachName(PackageData::isSource)), warnings),
                        warnings),
                Set.copyOf(sources));
    }

    private Resolution install(List<Clause> request, List<Problem> unknown) {
        Solution solution = solver.solve(request, true);
        List<Problem> problems = new ArrayList<>(unknown);
        problems.addAll(table.problems(solution.problems));
        problems.addAll(doubts(solution.packages));
        return new Resolution(
                ComputedList.map(solution.roots, table::get),
                table.get(solution.packages),
                table.links(solution.links),
                problems,
                false);
    }

    /** Returns a problem for each choice that unreadable module metadata might have changed. */
    private List<Problem> doubts(int[] chosen) {
        if (settings.allStreams || modules.get().unreadable().isEmpty()) return List.of();
        return table.get(chosen).stream()
                .flatMap(pkg -> modules.get().doubtAbout(pkg.data).stream()
                        .map(cause -> new Problem(
                                pkg,
                                Dependency.named(pkg.name()),
                                "its module stream may not be enabled: " + cause,
                                List.of())))
                .toList();
    }

    private List<RpmPackage> sourcesOf(Collection<RpmPackage> packages) {
        return packages.stream()
                .map(pkg -> pkg.isSource()
                        ? pkg
                        : sourceOf(pkg)
                                .orElseThrow(() ->
                                        new UnknownPackageException("the source of " + pkg + " is in no repository")))
                .distinct()
                .toList();
    }

    private Optional<RpmPackage> best(String name, Predicate<PackageData> kind) {
        return table.get(pool.matching(name, kind)).stream().findFirst();
    }

    private int[] lookUp(Dependency capability) {
        try {
            return pool.lookUp(capability);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
