package org.rpm4j.repo.internal.solver;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;
import org.rpm4j.dependency.Operator;
import org.rpm4j.internal.format.PrimaryPaths;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Suggestions;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.Names;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.SolverOptions;
import org.rpm4j.version.Evr;

/**
 * All packages of a resolver, each with an integer id, as in libsolv's pool. It looks packages up by name, capability
 * and path, and holds the attributes by which candidates are ranked.
 */
public final class Pool {
    private static final int NO_REPOSITORY = Integer.MAX_VALUE;

    final List<PackageData> packages;
    public final String arch;
    final Providers providers;
    public final List<RepositoryData> repositories;
    private final IdentityHashMap<PackageData, Integer> ids;
    private final Map<String, Ids> byName;
    private final int[] priority;
    private final int[] archRank;
    private final BitSet preferred;
    private final BitSet hidden;
    private final BitSet excludedFromWeak;
    private final BitSet installed;

    /**
     * The available packages that are installed already, each with the id of the installed one, which stands in for it.
     */
    private final Map<Integer, Integer> duplicates;

    private final BitSet duplicateIds;
    public final PoolSettings settings;

    /** Warnings about skipped input and the choice of architecture. A later scan of the file lists may add more. */
    public final Set<String> warnings;

    /** Why the file lists of some repositories could not be read. */
    public final Set<String> missingFileLists;

    public Pool(List<RepositoryData> repositories, PoolSettings settings) throws IOException {
        this.repositories = repositories;
        this.settings = settings;
        warnings = new ConcurrentSkipListSet<>();
        missingFileLists = new ConcurrentSkipListSet<>();
        int capacity = repositories.stream()
                .mapToInt(repository -> repository.packages().size())
                .sum();
        List<PackageData> all = new ArrayList<>(capacity);
        ids = new IdentityHashMap<>(capacity);
        byName = new HashMap<>(capacity * 2);
        priority = new int[capacity];

        List<Providers.Part> parts = new ArrayList<>();
        for (RepositoryData repository : repositories) {
            int[] poolIds = new int[repository.packages().size()];
            parts.add(new Providers.Part(repository.index(), poolIds));
            for (int position = 0; position < poolIds.length; position++) {
                PackageData pkg = repository.packages().get(position);
                boolean skipped = settings.excluded().contains(pkg) || ids.putIfAbsent(pkg, all.size()) != null;
                poolIds[position] = skipped ? -1 : all.size();
                if (skipped) continue;
                byName.computeIfAbsent(pkg.name(), name -> new Ids()).add(all.size());
                priority[all.size()] = repository.priority();

                all.add(pkg);
            }
        }
        packages = Collections.unmodifiableList(all);
        preferred = idsOf(settings.preferred());
        hidden = idsOf(settings.hidden().keySet());
        installed = idsOf(settings.installed());
        arch = Architectures.choose(settings.arch(), all, warnings::add);
        Architectures machine = new Architectures(arch);
        archRank = new int[all.size()];
        for (int id = 0; id < archRank.length; id++) archRank[id] = machine.rank(all.get(id));
        duplicates = new HashMap<>();
        duplicateIds = new BitSet();
        installed.stream().forEach(this::findDuplicates);
        excludedFromWeak = new BitSet();
        for (String pattern : options().excludedFromWeak())
            IntStream.of(select(pattern, id -> true)).forEach(excludedFromWeak::set);
        providers = new Providers(parts);
        Set<String> paths = providers.indexedPaths();
        if (paths.stream()
                .anyMatch(path -> !PrimaryPaths.includes(path) || providers.of(Dependency.named(path)).length == 0))
            scanFiles(paths, (id, path) -> {
                if (get(id).isBinary()) providers.addPath(path, id);
            });
    }

    /** Creates a view with the same packages and ids, but without modular filtering. */
    Pool(Pool filtered) {
        packages = filtered.packages;
        arch = filtered.arch;
        providers = filtered.providers;
        repositories = filtered.repositories;
        settings = filtered.settings;
        warnings = filtered.warnings;
        missingFileLists = filtered.missingFileLists;
        excludedFromWeak = filtered.excludedFromWeak;
        installed = filtered.installed;
        duplicates = filtered.duplicates;
        duplicateIds = filtered.duplicateIds;
        ids = filtered.ids;
        byName = filtered.byName;
        priority = filtered.priority;
        archRank = filtered.archRank;
        preferred = filtered.preferred;
        hidden = new BitSet();
    }

    private BitSet idsOf(Set<PackageData> some) {
        BitSet found = new BitSet();
        for (PackageData pkg : some) {
            int id = idOf(pkg);
            if (id >= 0) found.set(id);
        }
        return found;
    }

    /** Records the available copies of an installed package. It takes the best priority among them. */
    private void findDuplicates(int id) {
        priority[id] = NO_REPOSITORY;
        for (int other : named(get(id).name())) {
            if (installed.get(other)
                    || !get(other).arch().equals(get(id).arch())
                    || get(other).evr().compareTo(get(id).evr()) != 0) continue;
            duplicates.put(other, id);
            duplicateIds.set(other);
            if (!hidden.get(other)) priority[id] = Math.min(priority[id], priority[other]);
        }
    }

    public boolean isInstalled(int id) {
        return installed.get(id);
    }

    public int[] installedIds() {
        return installed.stream().toArray();
    }

    /** Returns the installed package with the same NEVRA, or else the package itself. */
    int installedCopyOf(int id) {
        return duplicates.getOrDefault(id, id);
    }

    /** Returns whether a package is available or, if it is installed, whether a repository has it too. */
    boolean isInRepository(int id) {
        return priority[id] != NO_REPOSITORY || !installed.get(id);
    }

    int priority(int id) {
        return priority[id];
    }

    private void scanFiles(@Nullable Set<String> paths, BiConsumer<Integer, String> found) throws IOException {
        for (RepositoryData repository : repositories) {
            try {
                repository.fileLists().scan(paths, (owner, path) -> {
                    Integer id = ids.get(owner);
                    if (id != null) found.accept(id, path);
                });
            } catch (FileLists.Absent absent) {
                String cause = Failures.describe(absent);
                missingFileLists.add(cause);
                if (!repository.warnings().contains(cause)) warnings.add(cause);
            }
        }
    }

    public SolverOptions options() {
        return settings.machine().options();
    }

    boolean isExcludedFromWeak(int id) {
        return excludedFromWeak.get(id);
    }

    /** Returns whether a path may have an owner that only unreadable file lists name. */
    public boolean mayHaveUnknownOwner(String path) {
        return !missingFileLists.isEmpty() && isPath(path) && !PrimaryPaths.includes(path);
    }

    public int size() {
        return packages.size();
    }

    public PackageData get(int id) {
        return packages.get(id);
    }

    /** Returns the id of a package, or -1 if it is excluded or does not belong to this pool. */
    public int idOf(PackageData pkg) {
        return ids.getOrDefault(pkg, -1);
    }

    /**
     * Returns whether a package is installed, or else is not a copy of an installed one, has a compatible architecture
     * and is not hidden by modular filtering.
     */
    public boolean isUsable(int id) {
        return installed.get(id) || (fitsArch(id) && !hidden.get(id) && !duplicateIds.get(id));
    }

    public boolean fitsArch(int id) {
        return archRank[id] != Architectures.UNUSABLE;
    }

    /** Returns whether a package is from a repository that is exempt from modular filtering. */
    boolean isHotfix(int id) {
        return repositories.stream()
                .anyMatch(repository ->
                        repository.rules().hotfixes() && repository.name().equals(get(id).repository()));
    }

    boolean isHidden(int id) {
        return hidden.get(id);
    }

    /** Returns whether this is a 32-bit package on a 64-bit machine. */
    boolean is32BitOn64Bit(int id) {
        return archRank[id] > 0 && Architectures.is64Bit(arch) && !Architectures.is64Bit(get(id).arch());
    }

    public int[] named(String name) {
        Ids found = byName.get(name);
        return found == null ? Ids.NONE : found.toArray();
    }

    /** Returns the packages of the given kind that match a name, NEVRA or glob pattern, best first. */
    public int[] matching(String text, Predicate<PackageData> kind) {
        return bestFirst(select(text, id -> kind.test(get(id))));
    }

    int[] select(String text, IntPredicate among) {
        IntStream candidateIds = Glob.isPattern(text)
                ? IntStream.range(0, size())
                : Names.stems(text).flatMapToInt(stem -> IntStream.of(named(stem)));
        return Names.select(text, candidateIds.filter(among).mapToObj(this::get).toList()).stream()
                .mapToInt(this::idOf)
                .toArray();
    }

    /** Returns the error message for a name that matches no package, with suggestions of similar names. */
    public String unknown(String text, String what, Predicate<PackageData> kind) {
        return "no " + what + " is named " + Syntax.quote(text)
                + Suggestions.didYouMean(
                        text,
                        packages.stream().filter(kind).map(PackageData::name).collect(Collectors.toSet()));
    }

    /**
     * Returns the binary packages that provide a capability, best first. A path that is not already indexed as a file
     * dependency is looked up in the file lists, which may need I/O.
     */
    public int[] lookUp(Dependency capability) throws IOException {
        Ids found = new Ids();
        Deque<Expression> parts = new ArrayDeque<>(List.of(capability.expression()));
        while (!parts.isEmpty()) {
            Expression part = parts.pop();
            if (part instanceof Expression.And
                    || part instanceof Expression.Or
                    || part instanceof Expression.Conditional) {
                parts.addAll(
                        part instanceof Expression.Conditional conditional
                                ? Stream.concat(Stream.of(conditional.subject()), conditional.otherwise().stream())
                                        .toList()
                                : part.operands());
            } else {
                IntStream.of(providers.of(part)).forEach(found::add);
            }
        }
        String path = capability.name();
        if (found.size() == 0 && !capability.isRich() && Glob.isPattern(path)) addMatches(capability, found);
        if (path.startsWith("/") && !providers.indexedPaths().contains(path)) {
            providers.forEachOwner(Set.of(path), (same, id) -> found.add(id));
            if (found.size() == 0 || !PrimaryPaths.includes(path)) scanFiles(Set.of(path), (id, same) -> found.add(id));
        }
        return bestFirst(
                IntStream.of(found.toSet()).filter(id -> !get(id).isSource()).toArray());
    }

    private void addMatches(Dependency pattern, Ids found) throws IOException {
        for (int id = 0; id < size(); id++) {
            boolean matches = get(id).dependencies(DependencyKind.PROVIDES).stream()
                            .anyMatch(provide -> Glob.matches(pattern.name(), provide.name())
                                    && provide.overlaps(Dependency.of(
                                            provide.name(),
                                            pattern.flags(),
                                            pattern.evr().map(Evr::toString).orElse(""))))
                    || get(id).files().stream()
                            .anyMatch(path -> isPath(pattern.name()) && Glob.matches(pattern.name(), path));
            if (matches) found.add(id);
        }
        if (isPath(pattern.name()))
            scanFiles(null, (id, path) -> {
                if (Glob.matches(pattern.name(), path)) found.add(id);
            });
    }

    static boolean isPath(String pattern) {
        return pattern.startsWith("/") || pattern.startsWith("*/");
    }

    public int[] bestFirst(int[] candidates) {
        return candidates.length < 2 ? candidates : Ranking.of(this, candidates).sorted;
    }

    /**
     * Orders usable packages first, then compares by the caller's preference, repository priority and architecture.
     *
     * @param installedPriority the worst priority that an installed package is given
     */
    int compareRank(int a, int b, int installedPriority) {
        int order = Boolean.compare(!isUsable(a), !isUsable(b));
        if (order == 0) order = Boolean.compare(preferred.get(b), preferred.get(a));
        if (order == 0)
            order = Integer.compare(
                    installed.get(a) ? Math.min(priority[a], installedPriority) : priority[a],
                    installed.get(b) ? Math.min(priority[b], installedPriority) : priority[b]);
        return order != 0 ? order : Integer.compare(archRank[a], archRank[b]);
    }

    /**
     * Returns whether two packages have the same repository priority and architecture rank, ignoring modular filtering.
     */
    boolean hasSamePriorityAndArch(int a, int b) {
        return priority[a] == priority[b] && archRank[a] == archRank[b];
    }

    /** Returns whether the caller declared a matching capability as already provided. */
    boolean isGiven(Dependency dependency) {
        for (Dependency given : settings.given()) {
            if (given.overlaps(dependency)) return true;
        }
        return false;
    }

    /** Returns the other packages that a package obsoletes. Obsoletes match package names, not provides. */
    int[] obsoletedBy(int id) {
        Ids found = new Ids();
        for (Dependency obsolete : get(id).dependencies(DependencyKind.OBSOLETES))
            IntStream.of(obsoletedBy(id, obsolete)).forEach(found::add);
        return found.toArray();
    }

    int[] obsoletedBy(int id, Dependency obsolete) {
        return IntStream.of(named(obsolete.name()))
                .filter(other -> other != id
                        && !get(other).isSource()
                        && obsolete.overlaps(Dependency.of(
                                obsolete.name(), Operator.EQUAL, get(other).evr())))
                .toArray();
    }

    /** Returns the best usable package of the given kind for each name, sorted by name. */
    public int[] bestOfEachName(Predicate<PackageData> kind) {
        return byName.keySet().stream()
                .sorted()
                .flatMapToInt(name -> IntStream.of(bestFirst(IntStream.of(named(name))
                                .filter(id -> isUsable(id) && kind.test(get(id)))
                                .toArray()))
                        .limit(1))
                .toArray();
    }
}
