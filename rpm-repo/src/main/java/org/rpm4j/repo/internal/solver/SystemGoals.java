package org.rpm4j.repo.internal.solver;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.Ids;

/** Builds the goals for one request to change an installed system. Not thread-safe. */
final class SystemGoals {
    private final Solver solver;
    private final Pool pool;
    private final SystemRequests jobs;
    private final Replacements replacements;
    private final boolean removes;

    /** For each installed package, the clause that keeps or replaces it. */
    final Map<Integer, Clause> keepRules = new LinkedHashMap<>();

    /** For each installed package that has better targets, those targets, best first. */
    final Map<Integer, Clause> upgrades = new LinkedHashMap<>();

    /** The clauses for dnf's {@code best}, and the rules that the installed set implies. */
    private final Map<Integer, Clause> bestRules = new LinkedHashMap<>();

    private final List<Clause> systemRules = new ArrayList<>();

    /** Clauses that make a dependency use an installed name, which libsolv calls choice rules. */
    final List<Clause> choiceRules = new ArrayList<>();

    final BitSet erased;
    /** The installed packages that distro-sync must replace, because no repository has their version. */
    private final BitSet outOfSync = new BitSet();

    private final BitSet unwantedWeak = new BitSet();

    SystemGoals(Solver solver, SystemRequests jobs) {
        this.solver = solver;
        this.pool = solver.pool;
        this.jobs = jobs;
        replacements = new Replacements(solver);
        erased = (BitSet) jobs.erased.clone();
        removes = !erased.isEmpty();
        BitSet requested = new BitSet();
        jobs.requests.relaxed.forEach(clause -> IntStream.of(clause.options).forEach(requested::set));
        for (int id : pool.installedIds()) addRules(id, requested);
        if (solver.weak && !removes && pool.options().keepsWeakUnmet()) findUnwantedWeak();
    }

    private void addRules(int id, BitSet requested) {
        Dependency name = Dependency.named(pool.get(id).toString());
        int[] candidates =
                removes || jobs.locked.get(id) ? Ids.NONE : replacements.of(id, jobs.downgrades, jobs.changesVendors);
        if (!pool.options().allowDowngrade() && !jobs.synchronizes)
            candidates = IntStream.of(candidates)
                    .filter(other -> requested.get(other) || !isDowngrade(id, other))
                    .toArray();
        BitSet targets = jobs.targets.get(id);
        boolean mayStay = targets == null
                || addUpgrade(id, IntStream.of(candidates).filter(targets::get).toArray(), targets);
        IntStream requestedObsoleters = IntStream.of(
                        solver.obsoleting(pool.get(id).name()))
                .filter(other -> requested.get(other) && replacements.obsoletes(other, id));
        int[] options = Stream.of(
                        mayStay ? IntStream.of(id) : IntStream.empty(),
                        IntStream.of(pool.bestFirst(candidates)),
                        requestedObsoleters)
                .flatMapToInt(ids -> ids)
                .distinct()
                .toArray();
        if (!mayStay) outOfSync.set(id);
        keepRules.put(id, Clause.choosing(Clause.Kind.KEEP, name, options));
        if (removes) return;
        systemRules.addAll(replacements.splitRules(id));
        // As in libsolv, a request that a 32-bit package could satisfy lifts the rule that keeps its architectures at
        // one version.
        if (IntStream.of(pool.named(pool.get(id).name()))
                .noneMatch(other -> requested.get(other) && pool.is32BitOn64Bit(other)))
            systemRules.addAll(replacements.multilibRules(id));
    }

    private boolean isDowngrade(int installed, int id) {
        return pool.get(installed).name().equals(pool.get(id).name())
                && pool.get(installed).evr().isNewerThan(pool.get(id).evr());
    }

    /** Records the targets that are better than an installed package, and returns whether that package may stay. */
    private boolean addUpgrade(int id, int[] targets, BitSet named) {
        if (targets.length == 0) return true;
        boolean installOnly = solver.rules.isInstallOnly(id);
        int[] rivals = IntStream.of(pool.named(pool.get(id).name()))
                .filter(other -> other == id || (installOnly && pool.isInstalled(other)))
                .filter(other -> (named.get(id) || jobs.targetsAll || (installOnly && !jobs.synchronizes))
                        && (!jobs.synchronizes || pool.isInRepository(other)))
                .toArray();
        int[] all =
                IntStream.concat(IntStream.of(targets), IntStream.of(rivals)).toArray();
        Ranking ranking = jobs.synchronizes ? Ranking.byRepositories(pool, all) : Ranking.of(pool, all);
        boolean bestIsInstalled =
                Arrays.stream(ranking.sorted, 0, ranking.tiedCount).anyMatch(pool::isInstalled);
        if (!bestIsInstalled) {
            Dependency name = Dependency.named(pool.get(id).name());
            int[] better = IntStream.of(ranking.sorted)
                    .takeWhile(other -> !pool.isInstalled(other))
                    .filter(other -> jobs.synchronizes || !isDowngrade(id, other))
                    .toArray();
            upgrades.put(
                    id,
                    new Clause(
                            Clause.Kind.REQUEST,
                            name,
                            Ids.NONE,
                            sameNameFirst(id, better, ranking.tiedCount),
                            better.length,
                            ranking.tiedCount));
            bestRules.put(
                    id,
                    Clause.choosing(
                            Clause.Kind.REQUEST,
                            name,
                            sameNameFirst(id, Arrays.copyOf(ranking.sorted, ranking.tiedCount), ranking.tiedCount)));
        }
        return installOnly || !jobs.synchronizes || rivals.length > 0;
    }

    private int[] sameNameFirst(int installed, int[] ranked, int tiedCount) {
        return IntStream.concat(
                        Arrays.stream(ranked, 0, tiedCount)
                                .filter(id -> pool.get(id)
                                        .name()
                                        .equals(pool.get(installed).name())),
                        IntStream.of(ranked))
                .distinct()
                .toArray();
    }

    /** Marks the weak dependencies that the system does without, for dnf's exclude_from_weak_autodetect. */
    private void findUnwantedWeak() {
        for (int id : pool.installedIds()) {
            for (Dependency weak : pool.get(id).dependencies(DependencyKind.RECOMMENDS)) {
                int[] providers = weak.isRich() ? Ids.NONE : pool.providers.of(Dependency.named(weak.name()));
                if (IntStream.of(providers).noneMatch(pool::isInstalled))
                    IntStream.of(providers).forEach(unwantedWeak::set);
            }
        }
        for (int id : solver.rules.supplementing()) {
            if (pool.get(id).dependencies(DependencyKind.SUPPLEMENTS).stream()
                    .anyMatch(weak -> !weak.isRich()
                            && IntStream.of(pool.providers.of(weak)).anyMatch(pool::isInstalled))) unwantedWeak.set(id);
        }
    }

    /**
     * Returns the goal.
     *
     * @param mustStay selects the installed packages that must be kept or replaced. The others go if nothing else
     *     helps.
     */
    Goal goal(IntPredicate mustStay, boolean best) {
        List<Clause> required = new ArrayList<>(best ? jobs.requests.clauses : jobs.requests.relaxed);
        BitSet gone = (BitSet) erased.clone();
        gone.or(outOfSync);
        (best ? bestRules : Map.<Integer, Clause>of()).forEach((id, rule) -> {
            // With allowerasing, distro-sync gives a package its best version or none.
            if (mustStay.test(id) || !jobs.synchronizes || solver.rules.isInstallOnly(id)) required.add(rule);
            else
                IntStream.of(requireNonNull(keepRules.get(id)).options)
                        .filter(other -> !Ids.contains(rule.options, other))
                        .forEach(gone::set);
        });
        List<Clause> wishes = new ArrayList<>(upgrades.values());
        keepRules.forEach((id, rule) -> {
            if (erased.get(id)) return;
            if (mustStay.test(id)) required.add(rule);
            // A new version of an install-only package satisfies the rule, but does not replace the old one.
            if (solver.rules.isInstallOnly(id))
                wishes.add(Clause.choosing(Clause.Kind.KEEP, rule.dependency, new int[] {id}));
            wishes.add(rule);
        });
        required.addAll(systemRules);
        required.addAll(choiceRules);
        return new Goal(
                required,
                wishes,
                id -> gone.get(id) || (removes && !pool.isInstalled(id)),
                id -> !removes && !unwantedWeak.get(id),
                true);
    }

    /**
     * Returns a choice rule for each dependency that brought in a new name, though an installed name could satisfy it,
     * with the package that it might save.
     */
    Map<Clause, Integer> violatedChoices(Solution solution) {
        Map<Clause, Integer> rules = new LinkedHashMap<>();
        solution.causes.forEach((id, cause) -> {
            Clause clause = cause.clause();
            if (clause.kind != Clause.Kind.REQUIRES || clause.conditions.length > 0 || installedVersionOf(id) >= 0)
                return;
            // An installed package that lost a provider is upgraded, in preference to adding a new name for its sake.
            Clause keep = keepRules.get(cause.owner());
            if (keep != null && keep.options.length > 1 && !solver.rules.isInstallOnly(cause.owner())) {
                int[] newer = IntStream.of(keep.options)
                        .filter(other -> other != cause.owner()
                                && pool.get(other)
                                        .name()
                                        .equals(pool.get(cause.owner()).name())
                                && !isDowngrade(cause.owner(), other))
                        .toArray();
                if (newer.length > 0 && IntStream.of(clause.options).anyMatch(pool::isInstalled))
                    rules.put(Clause.implying(Clause.Kind.KEEP, keep.dependency, cause.owner(), newer), id);
            }

            int[] familiar = IntStream.of(clause.options)
                    .filter(option -> isFamiliar(option, clause))
                    .toArray();
            if (familiar.length > 0)
                rules.put(Clause.implying(Clause.Kind.KEEP, clause.dependency, cause.owner(), familiar), id);
        });
        return rules;
    }

    private boolean isFamiliar(int option, Clause clause) {
        int installed = installedVersionOf(option);
        if (installed < 0 || (!jobs.downgrades && isDowngrade(installed, option))) return false;

        Clause upgrade = upgrades.get(installed);
        // A package is not held back, or taken back, for a capability that its best version has dropped.
        return upgrade == null ? !isDowngrade(installed, option) : Ids.contains(clause.options, upgrade.options[0]);
    }

    private int installedVersionOf(int id) {
        return pool.isInstalled(id)
                ? id
                : replacements.replacedBy(id).findFirst().orElse(-1);
    }
}
