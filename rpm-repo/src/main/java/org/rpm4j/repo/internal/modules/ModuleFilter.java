package org.rpm4j.repo.internal.modules;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;

/** Finds the packages that dnf's modular filtering hides. */
final class ModuleFilter {
    private final Set<String> names = new HashSet<>();
    private final Set<String> active = new HashSet<>();
    private final Map<String, ModuleBuild> inactive = new HashMap<>();
    private final Map<String, ModuleBuild> binaryNames = new HashMap<>();
    private final Map<String, ModuleBuild> sourceNames = new HashMap<>();

    /**
     * The newest active build of each module. Its list of demodularized packages applies to all builds of the module.
     */
    private final Map<String, ModuleBuild> newest = new HashMap<>();

    private ModuleFilter() {}

    /** Returns each hidden package with the reason, worded to follow the package's name in a message. */
    static Map<PackageData, String> hidden(
            List<RepositoryData> repositories, List<ModuleBuild> builds, ActiveStreams streams) {
        if (builds.isEmpty()) return Map.of();
        ModuleFilter filter = new ModuleFilter();
        builds.stream()
                .filter(streams::isActive)
                .forEach(build -> filter.newest.merge(
                        build.name(), build, BinaryOperator.maxBy(Comparator.comparing(ModuleBuild::version))));
        builds.forEach(build -> filter.add(build, streams.isActive(build)));
        Map<PackageData, String> hidden = new HashMap<>();
        for (RepositoryData repository : repositories) {
            if (!repository.rules().hotfixes()) filter.addHidden(repository, hidden);
        }
        return hidden;
    }

    /** Looks only at the packages that an artifact names or that provide such a name, so that no other is decoded. */
    private void addHidden(RepositoryData repository, Map<PackageData, String> hidden) {
        List<PackageData> packages = repository.packages();
        Set<PackageData> checked = new HashSet<>();
        Consumer<PackageData> check = pkg -> {
            if (checked.add(pkg)) reason(pkg).ifPresent(reason -> hidden.put(pkg, reason));
        };
        for (PackageData pkg : packages) {
            if (names.contains(pkg.name()) || (!pkg.isBinary() && !binaryNames.isEmpty())) check.accept(pkg);
        }
        for (String name : binaryNames.keySet())
            repository.index().forEachProvide(name, (provide, position) -> check.accept(packages.get(position)));
    }

    private void add(ModuleBuild build, boolean isActive) {
        for (String artifact : build.artifacts()) {
            String name = artifact.substring(0, Math.max(0, artifact.lastIndexOf('-', artifact.lastIndexOf('-') - 1)));
            names.add(name);
            if (!isActive) {
                inactive.putIfAbsent(artifact, build);
                continue;
            }
            active.add(artifact);

            if (!newest.getOrDefault(build.name(), build).demodularized().contains(name))
                (artifact.endsWith(".src") || artifact.endsWith(".nosrc") ? sourceNames : binaryNames)
                        .putIfAbsent(name, build);
        }
    }

    private Optional<String> reason(PackageData pkg) {
        String artifact = ModuleBuild.artifactOf(pkg.nevra());
        if (active.contains(artifact)) return Optional.empty();
        if (inactive.containsKey(artifact))
            return Optional.of("is in the module stream " + inactive.get(artifact) + ", which is not enabled");
        return streamHiding(pkg).map(build -> "is hidden by the module stream " + build);
    }

    private Optional<ModuleBuild> streamHiding(PackageData pkg) {
        ModuleBuild byName = binaryNames.getOrDefault(pkg.name(), pkg.isSource() ? sourceNames.get(pkg.name()) : null);
        if (byName != null) return Optional.of(byName);
        for (Dependency provide : pkg.dependencies(DependencyKind.PROVIDES)) {
            ModuleBuild build = binaryNames.get(provide.name());
            if (build != null) return Optional.of(build);
        }
        return Optional.empty();
    }
}
