package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.SolverOptions;
import org.rpm4j.repo.internal.modules.ModuleBuild;
import org.rpm4j.repo.internal.modules.ModuleSet;
import org.rpm4j.repo.internal.modules.SystemStreams;
import org.rpm4j.repo.internal.rpmmd.Updateinfo;
import org.rpm4j.repo.internal.solver.SystemFacts;
import org.rpm4j.version.Nevra;

/** Decides which fixes apply to one set of installed packages. */
final class AdvisoryMatcher {
    private final Map<Nevra, String> labels;
    private final SystemStreams streams;
    private final List<Repository> repositories;
    private final boolean suse;

    /** The installed packages of each name: the newest of each architecture, and a running kernel. */
    private final Map<String, List<Nevra>> current = new HashMap<>();

    final Set<String> warnings = new TreeSet<>();

    /** Creates a matcher. {@code labels} maps each installed package to its modularity label, or to "". */
    AdvisoryMatcher(Map<Nevra, String> labels, ModuleSet modules, TargetSystem system, List<Repository> repositories) {
        this.labels = labels;
        this.repositories = repositories;
        suse = system.files.suse();
        streams = new SystemStreams(modules, system.modules, labels);
        warnings.addAll(modules.unreadable());
        Map<String, Nevra> newest = new HashMap<>();
        labels.keySet()
                .forEach(pkg -> newest.merge(
                        pkg.name() + "." + pkg.arch(), pkg, BinaryOperator.maxBy(Comparator.comparing(Nevra::evr))));
        SystemFacts facts = system.facts(SolverOptions.DEFAULT);
        Stream.concat(newest.values().stream(), labels.keySet().stream().filter(facts::isRunningKernel))
                .distinct()
                .forEach(pkg -> current.computeIfAbsent(pkg.name(), name -> new ArrayList<>())
                        .add(pkg));
    }

    boolean isInstalled(String name) {
        return current.containsKey(name);
    }

    /** Reports each installed package that lacks one of an advisory's fixes, with that fix. */
    void match(Advisory advisory, BiConsumer<Nevra, Nevra> found) {
        if (advisory.data.status.equals("retracted")) return;
        Map<Nevra, List<Updateinfo.Fix>> candidates = new LinkedHashMap<>();
        for (Updateinfo.Fix fix : advisory.data.fixes) {
            for (Nevra installed : current.getOrDefault(fix.nevra().name(), List.of())) {
                if (fitsArch(fix.nevra(), installed) && fitsStream(fix, installed))
                    candidates
                            .computeIfAbsent(installed, key -> new ArrayList<>())
                            .add(fix);
            }
        }
        candidates.forEach((installed, fixes) -> {
            List<Updateinfo.Fix> sameArch = fixes.stream()
                    .filter(fix -> fix.nevra().arch().equals(installed.arch()))
                    .toList();
            // The builds of one stream for several contexts are the same fix, whichever of their hashes sorts higher.
            if (sameArch.stream()
                    .anyMatch(
                            fix -> !fix.modules().isEmpty() && fix.nevra().evr().equals(installed.evr()))) return;
            (sameArch.isEmpty() ? fixes : sameArch)
                    .stream()
                            .map(Updateinfo.Fix::nevra)
                            .filter(fix -> fix.evr().isNewerThan(installed.evr()))
                            .forEach(fix -> found.accept(installed, fix));
        });
    }

    /**
     * A fix may turn a package into noarch, or back. zypper always counts that, and dnf only if it can upgrade to such
     * a package.
     */
    private boolean fitsArch(Nevra fix, Nevra installed) {
        if (fix.arch().equals(installed.arch())) return true;
        if ((fix.arch() + installed.arch()).contains("src")
                || !(fix.arch().equals("noarch") || installed.arch().equals("noarch"))) return false;
        if (suse || isOffered(fix)) return true;
        if (fix.evr().isNewerThan(installed.evr())
                && current.getOrDefault(fix.name(), List.of()).stream()
                        .noneMatch(pkg -> pkg.arch().equals(fix.arch())))
            warnings.add("an advisory lists " + fix.name() + "." + fix.arch()
                    + ", which no repository has, so it is not counted for " + installed);
        return false;
    }

    private boolean isOffered(Nevra fix) {
        List<PackageData> providers = new ArrayList<>();
        for (Repository repository : repositories)
            repository
                    .data
                    .index()
                    .forEachProvide(
                            fix.name(),
                            (provide, position) ->
                                    providers.add(repository.data.packages().get(position)));
        return providers.stream()
                .anyMatch(pkg -> pkg.name().equals(fix.name()) && pkg.arch().equals(fix.arch()));
    }

    private boolean fitsStream(Updateinfo.Fix fix, Nevra installed) {
        if (!fix.modules().isEmpty()) {
            if (looksModular(installed)
                    && labels.getOrDefault(installed, "").isEmpty()
                    && fix.modules().stream().noneMatch(stream -> streams.knows(stream.module())))
                warnings.add("the module stream of " + installed + " is not known, so its advisories are left out");
            List<String> used = fix.modules().stream()
                    .filter(stream -> streams.uses(stream.module(), stream.stream(), stream.context()))
                    .map(stream -> stream.module())
                    .toList();
            if (!used.isEmpty()
                    && used.stream().allMatch(streams::isDisabledOrReset)
                    && fix.nevra().evr().isNewerThan(installed.evr()))
                warnings.add(
                        "the module of " + installed + " is not enabled, so dnf neither lists nor installs its fixes");
            return !used.isEmpty();
        }
        List<ModuleBuild> builds = streams.buildsOf(fix.nevra());
        if (!builds.isEmpty()) return builds.stream().anyMatch(streams::isActive);
        if (looksModular(fix.nevra())) {
            if (fix.nevra().evr().isNewerThan(installed.evr()))
                warnings.add(
                        "an advisory for " + installed + " does not name its module stream, so it may be for another");
            return true;
        }
        // Modular filtering hides a plain package from a system that uses a stream for that name.
        String module = labels.getOrDefault(installed, "").split(":", -1)[0];
        return module.isEmpty()
                ? streams.buildsOf(installed).stream()
                        .noneMatch(build -> streams.isActive(build) && !streams.isDisabledOrReset(build.name()))
                : streams.isDisabledOrReset(module);
    }

    /** The release string decides only whether to warn that metadata is missing. */
    private static boolean looksModular(Nevra pkg) {
        return pkg.evr().release().orElse("").contains(".module");
    }
}
