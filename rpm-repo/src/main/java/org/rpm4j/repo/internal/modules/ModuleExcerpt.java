package org.rpm4j.repo.internal.modules;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.input.Limits;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.PackageData;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.StreamDataWriter;
import org.snakeyaml.engine.v2.nodes.Node;

/** Selects the module metadata that dnf needs in order to install some packages, as the text of YAML documents. */
public final class ModuleExcerpt {
    private ModuleExcerpt() {}

    /** Returns the builds that contain the packages, the modules that those require, and the defaults of all. */
    public static List<String> of(
            Collection<PackageData> packages, Collection<Document> documents, Limits limits, Consumer<String> warnings)
            throws IOException {
        if (documents.isEmpty()) return List.of();
        ModulesYaml yaml = ModulesYaml.withDocuments(documents, limits);
        Set<String> artifacts = packages.stream()
                .map(pkg -> ModuleBuild.artifactOf(pkg.nevra()))
                .collect(Collectors.toSet());
        List<ModuleBuild> chosen = new ArrayList<>(yaml.builds);
        chosen.removeIf(build -> Collections.disjoint(artifacts, build.artifacts()));
        for (int i = 0; i < chosen.size(); i++) {
            for (Map<String, List<String>> needs : chosen.get(i).requires())
                needs.forEach((module, streams) -> addRequired(module, streams, yaml, chosen));
        }
        for (ModuleBuild build : chosen) warnOfAbsentModules(build, chosen, warnings);
        return textOf(yaml, chosen, chosen.stream().map(ModuleBuild::name).toList());
    }

    /** The documents are those of the packages' own repositories, and a required module may be in another. */
    private static void warnOfAbsentModules(ModuleBuild build, List<ModuleBuild> chosen, Consumer<String> warnings) {
        build.requires().stream()
                .flatMap(needs -> needs.keySet().stream())
                .filter(module -> !module.equals("platform")
                        && chosen.stream().noneMatch(other -> other.name().equals(module)))
                .forEach(
                        module -> warnings.accept(
                                "the module stream " + build + " requires the module " + module
                                        + ", which is in none of the repositories of this set, so dnf also needs that module's repository"));
    }

    private static void addRequired(String module, List<String> streams, ModulesYaml yaml, List<ModuleBuild> chosen) {
        Predicate<ModuleBuild> fits =
                build -> build.name().equals(module) && ModuleBuild.accepts(streams, build.stream());
        if (chosen.stream().anyMatch(fits)) return;
        Map<String, ModuleBuild> newest = new TreeMap<>();
        yaml.builds.stream()
                .filter(fits)
                .forEach(build -> newest.merge(
                        build.stream() + build.requires(),
                        build,
                        BinaryOperator.maxBy(Comparator.comparing(ModuleBuild::version))));
        chosen.addAll(newest.values());
    }

    /** Returns the builds and defaults of several files as one, without duplicates. */
    public static String merge(List<Document> files, Limits limits) throws IOException {
        ModulesYaml yaml = ModulesYaml.withDocuments(files, limits);
        return String.join("", textOf(yaml, yaml.builds, yaml.defaultsDocuments.keySet()));
    }

    private static List<String> textOf(ModulesYaml yaml, List<ModuleBuild> builds, Collection<String> modules) {

        return Stream.concat(
                        builds.stream().map(yaml.buildDocuments::get),
                        modules.stream().map(yaml.defaultsDocuments::get))
                .filter(Objects::nonNull)
                .map(ModuleExcerpt::textOf)
                .distinct()
                .sorted()
                .toList();
    }

    private static String textOf(Node document) {
        StringBuilder text = new StringBuilder();
        DumpSettings settings = DumpSettings.builder()
                .setExplicitStart(true)
                .setExplicitEnd(true)
                .setSplitLines(false)
                .build();
        new Dump(settings).dumpNode(document, new StreamDataWriter() {
            @Override
            public void write(String part) {
                text.append(part);
            }

            @Override
            public void write(String part, int offset, int length) {
                text.append(part, offset, offset + length);
            }
        });
        return text.toString();
    }
}
