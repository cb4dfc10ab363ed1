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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.Names;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.modules.ModuleFilter;
import org.rpm4j.repo.internal.rpmmd.Comps;
import org.rpm4j.repo.internal.solver.Architectures;
import org.rpm4j.repo.internal.solver.Bridge;
import org.rpm4j.repo.internal.solver.Clause;
import org.rpm4j.repo.internal.solver.Pool;
import org.rpm4j.repo.internal.solver.PoolSettings;
import org.rpm4j.repo.internal.solver.Requests;
import org.rpm4j.repo.internal.solver.Solution;
import org.rpm4j.repo.internal.solver.Solver;

/**
 * Answers dependency questions over some repositories as dnf would, for a machine with nothing installed.
 *
 * <p>An answer with no problems is a valid set: it honours versions, file requirements, rich dependencies, conflicts,
 * obsoletes and one version of a name. One is found whenever one exists, within {@link Limits#solverConflicts()}. Where
 * there is a choice, forced packages come first; then the caller's preference, the repository's priority, architecture,
 * version, weak dependencies as hints, and name.
 *
 * <p>Packages that a module stream hides are never chosen. They are still listed, checked, and installed when they are
 * named with their version and release; such a question is answered as if every stream were enabled.
 *
 * <p>A name may be a package's name, or that with its version, its architecture or both. A pattern may also have
 * {@code *}, {@code ?} and {@code [...]}. A package that is passed in must be one of {@link #packages()}; a question
 * about another throws {@link IllegalArgumentException}, except that {@link #sourceOf} and {@link #binariesOf} find
 * nothing for it. Immutable; one instance serves many threads. A question compiles the rules of only the packages that
 * it can reach, and later ones reuse them. A failure to read a file list is an {@link UncheckedIOException}.
 */
public final class Resolver {

    static {
        Bridge.lend(resolver -> ((Resolver) resolver).pool);
    }

    private final List<Repository> repositories;
    private final Pool pool;
    private final Solver solver;
    private final int threads;
    private final PackageTable table;
    private final Lazy<Comps> comps;
    private final Lazy<Lineage> lineage;
    private final Lazy<Dependents> dependents;

    private Resolver(Builder builder) throws IOException {
        repositories = builder.repositories;
        List<RepositoryData> data =
                repositories.stream().map(repository -> repository.data).toList();
        List<String> warnings = new ArrayList<>();
        pool = new Pool(data, builder.settings(data, warnings));
        pool.warnings.addAll(warnings);
        Limits limits = builder.limits;
        threads = Parallel.threads(limits);
        comps = new Lazy<>(() -> readComps(data, limits));
        BitSet partial = partialMembers(data);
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
        table = new PackageTable(solver, repositories);
        lineage = new Lazy<>(() -> new Lineage(table));
        dependents = new Lazy<>(() -> new Dependents(table, lineage.get()));
    }

    /**
     * Indexes repositories with the default settings, and streams their file lists for the paths that something
     * requires.
     */
    public static Resolver of(List<Repository> repositories) {
        return builder(repositories).build();
    }

    /** Returns a builder over repositories. Where all else is equal, the earlier one wins. */
    public static Builder builder(List<Repository> repositories) {
        return new Builder(repositories);
    }

    /** The settings of a resolver. Not safe for several threads. */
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

        private Builder(List<Repository> repositories) {
            this.repositories = List.copyOf(repositories);
        }

        /**
         * Sets the machine's architecture. The default is that of a {@link DnfConfig}, or else the commonest among the
         * binary packages.
         */
        public Builder arch(String arch) {
            this.arch = requireNonNull(arch);
            return this;
        }

        /** Hides the packages that match a name or pattern. */
        public Builder exclude(String pattern) {
            excluded.add(requireNonNull(pattern));
            return this;
        }

        /** Chooses the packages that match a name or pattern, wherever there is a choice. */
        public Builder prefer(String pattern) {
            preferred.add(requireNonNull(pattern));
            return this;
        }

        /**
         * Sets whether answers also take in recommended and supplementing packages where they fit. By default they do
         * not.
         */
        public Builder weakDependencies(boolean include) {
            weak = include;
            return this;
        }

        /**
         * Sets the limits on the solver's work, and on the threads of a build order. Loading file lists follows the
         * limits of each repository's loader.
         */
        public Builder limits(Limits limits) {
            this.limits = requireNonNull(limits);
            return this;
        }

        /**
         * Enables a module's stream, in place of its default and of what a {@link DnfConfig} says. The module
         * {@code platform} sets the platform, which is otherwise the system's or the one that the modules name.
         */
        public Builder enableStream(String module, String stream) {
            String earlier = streams.put(requireNonNull(module), requireNonNull(stream));
            if (earlier != null && !earlier.equals(stream))
                throw new IllegalArgumentException("only one stream of " + module + " can be enabled");
            return this;
        }

        /** Lets the packages of every module stream be chosen, enabled or not. */
        public Builder allStreams() {
            allStreams = true;
            return this;
        }

        /** Takes a capability or path as already there, so that no package is added for it. */
        public Builder given(Dependency capability) {
            if (capability.isRich())
                throw new IllegalArgumentException("a rich dependency cannot be given: " + capability);
            given.add(capability);
            return this;
        }

        private PoolSettings settings(List<RepositoryData> data, List<String> warnings) throws IOException {
            if (allStreams && !streams.isEmpty())
                throw new IllegalArgumentException("enable either some module streams or all");
            Machine machine = data.stream()
                    .map(repository -> repository.rules().machine())
                    .filter(known -> known.isKnown())
                    .findFirst()
                    .orElse(Machine.UNKNOWN);
            Set<PackageData> leftOut = select(excluded, data);
            data.forEach(repository -> leftOut.addAll(repository.rules().leftOut(repository.packages())));
            return new PoolSettings(
                    arch != null || machine.arch().isEmpty() ? arch : machine.arch(),
                    leftOut,
                    select(preferred, data),
                    allStreams ? Map.of() : ModuleFilter.hidden(data, machine, streams, limits, warnings),
                    List.copyOf(given),
                    machine);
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
         * Returns the resolver.
         *
         * @throws IllegalArgumentException if no package fits the architecture, or a stream cannot be enabled
         */
        public Resolver build() {
            try {
                return new Resolver(this);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Returns the repositories. */
    public List<Repository> repositories() {
        return repositories;
    }

    /** Returns the machine's architecture. */
    public String arch() {
        return pool.arch;
    }

    /**
     * Returns a line for each thing that may make an answer differ from the expected: a tie between architectures, a
     * default stream that was left out, and file lists that a question needed and a server did not have.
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

    /** An OBS project needs the packages of its base distribution, and does not list them. */
    private BitSet partialMembers(List<RepositoryData> data) {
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
        return table.get(pool.matching(pattern, member -> true));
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
     * Returns the source of a binary package: the version it was built from if that is here, else the best of that
     * name.
     */
    public Optional<RpmPackage> sourceOf(RpmPackage binary) {
        return lineage.get().sourceOf(binary);
    }

    /** Returns the binary packages whose {@link #sourceOf source} this is. */
    public List<RpmPackage> binariesOf(RpmPackage source) {
        return lineage.get().binariesOf(source);
    }

    /**
     * Returns the binary packages that provide a capability or own a path, best first. A path may cost a pass over the
     * file lists.
     */
    public List<RpmPackage> providers(Dependency capability) {
        return table.get(lookUp(capability));
    }

    /**
     * Returns one set that installs all the requests together. As in dnf, a request that names no package is taken as a
     * capability or path, a bare name gives way to what obsoletes it, a pattern asks for every name that it matches,
     * {@code @NAME} is a group or environment, the {@link RpmPackage#location()} of a package is that very package, and
     * an older version is taken if the newest cannot be installed. A request that matches nothing is a problem that
     * suggests near names.
     */
    public Resolution install(String... requests) {
        return install(List.of(requests));
    }

    /** Returns one set that installs all the requests together, as {@link #install(String...)} does. */
    public Resolution install(Collection<String> requests) {
        Requests meaning = new Requests(solver, comps::get);
        try {
            for (String request : requests) meaning.add(request);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return install(meaning.clauses, table.problems(meaning.failures)).withWarnings(meaning.warnings);
    }

    /**
     * Returns one set that installs these very versions together, with all that they need. For a source package, that
     * is its build root.
     */
    public Resolution installPackages(Collection<RpmPackage> packages) {
        return install(
                packages.stream()
                        .map(member -> solver.exactly(table.idOf(member)))
                        .toList(),
                List.of());
    }

    /**
     * Returns the union of what each package needs by itself: a binary package to install, and a source package to
     * build.
     */
    public Resolution dependencies(Collection<RpmPackage> packages) {
        Union union = new Union(table);
        packages.forEach(union::add);
        return union.toResolution(packages, false);
    }

    /**
     * Returns what it takes to build some packages from source and install them: what they need to install, the sources
     * of all those, and what the sources need to build. A source package stands for itself and its binaries.
     */
    public Resolution selfBuild(Collection<RpmPackage> packages, SelfBuildOption... options) {
        return new SelfBuild(table, lineage.get(), List.of(options)).of(packages);
    }

    /**
     * Returns all that needs some packages, directly or not, to install or to build, through any provide, path or rich
     * expression. A source package, given or found, leads on to its binaries.
     */
    public Resolution dependents(Collection<RpmPackage> packages, DependentsOption... options) {
        return dependents.get().of(packages, List.of(options));
    }

    /**
     * Returns the loops among the best binary packages of every name and what they need. For build loops, see
     * {@link BuildOrder#dependencies()}.
     */
    public Resolution installLoops() {
        return dependencies(table.get(pool.bestOfEachName(PackageData::isBinary)))
                .onlyLoops();
    }

    /**
     * Returns one problem for each binary package of a usable architecture that cannot be installed, and for each
     * source that cannot be built.
     */
    public List<Problem> check() {
        return table.problems(solver.check());
    }

    /** Plans to build the best source package of every name. */
    public BuildOrder buildOrder() {
        return buildOrder(table.get(pool.bestOfEachName(PackageData::isSource)));
    }

    /**
     * Plans to build some packages; a binary one stands for its source. Only build requirements and what those install
     * order the builds.
     *
     * @throws UnknownPackageException if the source of a binary package is not here
     */
    public BuildOrder buildOrder(Collection<RpmPackage> packages) {
        return new BuildOrder(new SourceGraph(table, lineage.get(), threads).among(sourcesOf(packages)), Set.of());
    }

    /**
     * Plans to build some changed packages and all that the change affects: each source whose build installs a package
     * that is rebuilt. The changed sources come first: where one is in a loop, it is built with the existing binaries
     * of the others.
     *
     * @throws UnknownPackageException if the source of a binary package is not here
     */
    public BuildOrder rebuildOrder(Collection<RpmPackage> changed) {
        SourceGraph graph = new SourceGraph(table, lineage.get(), threads);
        List<RpmPackage> sources = sourcesOf(changed);
        return new BuildOrder(
                graph.among(graph.affected(sources, table.get(pool.bestOfEachName(PackageData::isSource)))),
                Set.copyOf(sources));
    }

    private Resolution install(List<Clause> request, List<Problem> unknown) {
        Solution solution = solver.solve(request, true);
        List<Problem> problems = new ArrayList<>(unknown);
        problems.addAll(table.problems(solution.problems));
        return new Resolution(
                ComputedList.map(solution.roots, table::get),
                table.get(solution.members),
                table.links(solution.links),
                problems,
                false);
    }

    private List<RpmPackage> sourcesOf(Collection<RpmPackage> packages) {
        return packages.stream()
                .map(member -> member.isSource()
                        ? member
                        : sourceOf(member)
                                .orElseThrow(() -> new UnknownPackageException(
                                        "the source of " + member + " is in no repository")))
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
