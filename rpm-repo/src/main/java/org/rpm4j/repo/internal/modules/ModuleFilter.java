package org.rpm4j.repo.internal.modules;

import java.io.IOException;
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
import org.rpm4j.input.Limits;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.version.Evr;

/** Finds the packages that dnf's modular filtering hides. */
public final class ModuleFilter {
    private final Set<String> active = new HashSet<>();
    private final Map<String, ModuleBuild> inactive = new HashMap<>();
    private final Map<String, ModuleBuild> binaryNames = new HashMap<>();
    private final Map<String, ModuleBuild> sourceNames = new HashMap<>();

    /**
     * The newest active build of each module. Its list of demodularized packages applies to all builds of the module.
     */
    private final Map<String, ModuleBuild> newest = new HashMap<>();

    private ModuleFilter() {}

    /**
     * Returns each hidden package with the reason, worded to follow the package's name in a message.
     *
     * @param requested streams that the caller enables, which must exist
     */
    public static Map<PackageData, String> hidden(
            List<RepositoryData> repositories,
            Machine machine,
            Map<String, String> requested,
            Limits limits,
            List<String> warnings)
            throws IOException {
        List<Document> documents = repositories.stream()
                .flatMap(repository -> repository.documents(Document.MODULES).stream())
                .toList();
        if (documents.isEmpty() && requested.isEmpty()) return Map.of();
        ModulesYaml yaml = new ModulesYaml();
        for (Document document : documents) yaml.read(document, limits);
        Map<String, String> enabled = new HashMap<>(machine.streams());
        enabled.putAll(requested);
        ActiveStreams streams =
                new ActiveStreams(yaml, enabled, requested.getOrDefault("platform", machine.platform()), warnings);
        requested.forEach((name, stream) -> {
            Set<String> known = streams.streamsOf(name).keySet();
            if (!name.equals("platform") && !known.contains(stream))
                throw new IllegalArgumentException("there is no module stream " + Syntax.quote(name + ":" + stream)
                        + (known.isEmpty() ? "" : "; " + name + " has " + String.join(", ", known)));
        });
        ModuleFilter filter = new ModuleFilter();
        yaml.builds.stream()
                .filter(streams::isActive)
                .forEach(build -> filter.newest.merge(
                        build.name(), build, BinaryOperator.maxBy(Comparator.comparing(ModuleBuild::version))));
        yaml.builds.forEach(build -> filter.add(build, streams.isActive(build)));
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
        Evr evr = pkg.evr();
        String artifact = pkg.name() + "-" + evr.epoch().orElse(0) + ":" + evr.version() + "-"
                + evr.release().orElse("") + "." + pkg.arch();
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
