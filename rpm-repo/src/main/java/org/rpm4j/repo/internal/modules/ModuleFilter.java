package org.rpm4j.repo.internal.modules;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;

/** Finds the packages that dnf's modular filtering hides. */
final class ModuleFilter {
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
            if (repository.rules().hotfixes()) continue;
            for (PackageData pkg : repository.packages())
                filter.reason(pkg).ifPresent(reason -> hidden.put(pkg, reason));
        }
        return hidden;
    }

    private void add(ModuleBuild build, boolean isActive) {
        for (String artifact : build.artifacts()) {
            if (!isActive) {
                inactive.putIfAbsent(artifact, build);
                continue;
            }
            active.add(artifact);
            String name = artifact.replaceFirst("-[^-]*-[^-]*$", "");
            if (!newest.getOrDefault(build.name(), build).demodularized().contains(name))
                (artifact.matches(".*\\.(no)?src") ? sourceNames : binaryNames).putIfAbsent(name, build);
        }
    }

    private Optional<String> reason(PackageData pkg) {
        String artifact = ModuleBuild.artifactOf(pkg.nevra());
        if (active.contains(artifact)) return Optional.empty();
        if (inactive.containsKey(artifact))
            return Optional.of("is in the module stream " + inactive.get(artifact) + ", which is not enabled");
        return Stream.concat(
                        Stream.ofNullable(binaryNames.getOrDefault(
                                pkg.name(), pkg.isSource() ? sourceNames.get(pkg.name()) : null)),
                        pkg.dependencies(DependencyKind.PROVIDES).stream()
                                .flatMap(provide -> Stream.ofNullable(binaryNames.get(provide.name()))))
                .findFirst()
                .map(build -> "is hidden by the module stream " + build);
    }
}
