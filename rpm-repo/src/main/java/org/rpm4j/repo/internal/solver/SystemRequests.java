package org.rpm4j.repo.internal.solver;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.Ids;
import org.rpm4j.repo.internal.model.PackageData;

/** Turns the arguments of upgrade, downgrade, distro-sync and remove into jobs, by dnf's rules. */
public final class SystemRequests {
    final Requests requests;

    /** The installed packages to upgrade or synchronize, each with the packages that it may go to. */
    final Map<Integer, BitSet> targets = new TreeMap<>();

    final BitSet erased = new BitSet();

    /** The installed packages that are excluded. Only a request for their replacement can change them. */
    final BitSet locked = new BitSet();

    /**
     * Whether the targets may be older than what is installed, and an installed version that no repository has must go.
     */
    boolean synchronizes;

    /** Whether the solver may downgrade an installed package to make room. */
    boolean downgrades = true;

    boolean changesVendors;
    boolean targetsAll;

    private final Pool pool;
    private final Replacements replacements;

    /**
     * Creates an empty set of jobs. {@code excluded} are the installed packages that the configuration puts out of
     * reach.
     */
    public SystemRequests(Solver solver, Requests requests, Set<PackageData> excluded) {
        this.requests = requests;
        pool = solver.pool;
        replacements = new Replacements(solver);
        changesVendors = pool.options().allowVendorChange();
        excluded.forEach(pkg -> locked.set(pool.idOf(pkg)));
    }

    /**
     * Upgrades the packages that match, or all if there are no names.
     *
     * @param wanted selects the available packages that count as upgrades
     */
    public void upgrade(List<String> names, Predicate<PackageData> wanted) throws IOException {
        downgrades = false;
        if (names.isEmpty()) targetAll(wanted);
        for (String name : names) {
            int[] found = match(name, "upgraded");
            boolean bare = pool.options().obsoletes()
                    && IntStream.of(found)
                            .anyMatch(id -> Glob.matches(name, pool.get(id).name()));
            target(name, found, bare, wanted, "upgraded");
        }
        tolerateSomeFailures(names);
    }

    public void warn(String message) {
        requests.warnings.add(message);
    }

    public void distroSync(List<String> names) throws IOException {
        synchronizes = true;
        changesVendors = true;
        if (names.isEmpty()) targetAll(any -> true);
        for (String name : names) {
            int[] found = match(name, "synchronized");
            target(
                    name,
                    found,
                    IntStream.of(found)
                            .anyMatch(id -> Glob.matches(name, pool.get(id).name())),
                    any -> true,
                    "synchronized");
            if (found.length > 0
                    && IntStream.of(found).noneMatch(id -> pool.isInRepository(id) || targets.containsKey(id)))
                requests.fail(name, "no repository has " + name);
        }
        tolerateSomeFailures(names);
    }

    /** As in dnf, a name that matches nothing is only a warning if another name does match. */
    private void tolerateSomeFailures(List<String> names) {
        if (requests.failures.size() >= names.size()) return;
        requests.failures.forEach(failure -> warn(failure.reason()));
        requests.failures.clear();
    }

    private void targetAll(Predicate<PackageData> wanted) {
        targetsAll = true;
        BitSet all = new BitSet();
        for (int installed : pool.installedIds()) {
            targets.put(installed, all);
            for (int id : replacements.of(installed, true, true)) all.set(id, wanted.test(pool.get(id)));
        }
    }

    /** Makes the found packages the targets of the installed packages that they would replace. */
    private void target(String name, int[] found, boolean withObsoleters, Predicate<PackageData> wanted, String verb) {
        Set<Integer> affected = new TreeSet<>();
        for (int id : found) {
            IntStream.of(pool.named(pool.get(id).name()))
                    .filter(pool::isInstalled)
                    .forEach(affected::add);
            if (pool.options().obsoletes() && !pool.isInstalled(id))
                replacements.replacedBy(id).forEach(affected::add);
        }
        if (found.length > 0 && affected.isEmpty())
            requests.fail(name, name + " is available but not installed, so it cannot be " + verb);
        for (int installed : affected) {
            boolean named = IntStream.of(found)
                    .anyMatch(
                            id -> pool.get(id).name().equals(pool.get(installed).name())
                                    && !Architectures.areMultilib(pool.get(id), pool.get(installed)));
            int[] chosen = IntStream.of(replacements.of(installed, true, true))
                    .filter(id -> (Ids.contains(found, id) || (named && withObsoleters)) && wanted.test(pool.get(id)))
                    .toArray();
            if (chosen.length == 0) continue;
            BitSet set = targets.computeIfAbsent(installed, key -> new BitSet());
            IntStream.of(chosen).forEach(set::set);
            if (Ids.contains(found, installed)) set.set(installed);
        }
    }

    /** Requests the newest version that is older than the installed one, among those that match. */
    public void downgrade(List<String> names) throws IOException {
        changesVendors = true;
        for (String name : names) {
            int[] found = match(name, "downgraded");
            Map<String, Ids> older = new TreeMap<>();
            for (int id : found) {
                int[] installed = IntStream.of(pool.named(pool.get(id).name()))
                        .filter(other ->
                                pool.isInstalled(other) && !Architectures.areMultilib(pool.get(id), pool.get(other)))
                        .toArray();
                if (installed.length == 0) continue;
                Ids versions = older.computeIfAbsent(pool.get(id).name(), key -> new Ids());
                if (IntStream.of(installed)
                        .allMatch(other ->
                                pool.get(other).evr().isNewerThan(pool.get(id).evr()))) versions.add(id);
            }
            if (found.length > 0 && older.isEmpty())
                requests.fail(name, name + " is available but not installed, so it cannot be downgraded");
            older.forEach((own, versions) -> {
                if (versions.size() == 0) requests.warnings.add("no older version of " + own + " is available");
                else requests.choose(Dependency.named(own), versions.toArray());
            });
        }
        tolerateSomeFailures(names);
    }

    /**
     * Erases the installed packages that match. As in dnf, a name that matches none is only a warning if another does.
     */
    public void remove(List<String> names) throws IOException {
        for (String name : names) {
            if (name.startsWith("@")) {
                requests.fail(name, "a group or module cannot be removed; name its packages");
                continue;
            }
            int[] found = find(name, pool::isInstalled);
            IntStream.of(found).filter(id -> !locked.get(id)).forEach(erased::set);
            if (found.length == 0) requests.warnings.add("no installed package matches " + Syntax.quote(name));
            IntStream.of(found)
                    .filter(locked::get)
                    .forEach(id -> requests.warnings.add(pool.get(id) + " is excluded, so it stays"));
        }
    }

    private int[] match(String name, String verb) throws IOException {
        int[] found = find(name, id -> pool.isUsable(id) && pool.get(id).isBinary());
        if (found.length == 0)
            requests.fail(
                    name,
                    name.startsWith("@")
                            ? "a group or module cannot be " + verb + "; name its packages"
                            : UnavailableReasons.request(pool, name, Ids.NONE));
        return found;
    }

    /**
     * Returns the packages that an argument matches as a package file, a name or pattern, or else a capability or path.
     */
    private int[] find(String name, IntPredicate among) throws IOException {
        int[] found = !name.endsWith(".rpm")
                ? Ids.NONE
                : IntStream.range(0, pool.size())
                        .filter(id -> pool.get(id).location().equals(name))
                        .map(pool::installedCopyOf)
                        .filter(among)
                        .toArray();
        if (found.length == 0) found = pool.select(name, among);
        if (found.length > 0) return found;
        try {
            return IntStream.of(pool.lookUp(name.startsWith("/") ? Dependency.named(name) : Dependency.parse(name)))
                    .filter(among)
                    .toArray();
        } catch (IllegalArgumentException notACapability) {
            return Ids.NONE;
        }
    }
}
