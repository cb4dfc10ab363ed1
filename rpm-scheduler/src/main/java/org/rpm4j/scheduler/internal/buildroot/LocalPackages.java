package org.rpm4j.scheduler.internal.buildroot;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.scheduler.internal.graph.DeclaredRequirements;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.SourceEntries;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.scheduler.internal.state.BinaryPackage;
import org.rpm4j.scheduler.internal.state.Inventory;

/** Lists the local and prebuilt packages. A package with no file to read is represented by what its source declares. */
public final class LocalPackages {
    private static final Pattern ARCH_SUFFIX = Pattern.compile("\\.[^.]*\\.rpm$");
    private static final Pattern BEFORE_VERSION_OR_RELEASE = Pattern.compile("-(?=[^-]*(-[^-]*)?$)");

    private final Inventory inventory;
    private final Consumer<String> warnings;

    /** The declared packages of each source, by their file names. */
    private final Map<SourcePackage, Map<String, List<Node>>> declared = new HashMap<>();

    private final Map<Node, List<Dependency>> requirements = new HashMap<>();

    /** Whether some package exists whose provides cannot be read. */
    public boolean hasUnreadPackages;

    public LocalPackages(Graph graph, Inventory inventory, Consumer<String> warnings) {
        this.inventory = inventory;
        this.warnings = warnings;
        for (Node run : graph.nodes(NodeKind.RUN)) {
            declared.computeIfAbsent(run.source, source -> new LinkedHashMap<>())
                    .computeIfAbsent(run.rpms.isEmpty() ? run.name() : run.rpms.get(0), rpm -> new ArrayList<>())
                    .add(run);
            if (run.needs.size() > 1)
                requirements.put(run, DeclaredRequirements.of(run).requirements());
        }
    }

    public Stream<Node> declaredBy(Node build) {
        return declared.getOrDefault(build.source, Map.of()).values().stream().flatMap(List::stream);
    }

    List<CandidatePackage> of(Node build) {
        List<Path> files = inventory.files(build);
        List<CandidatePackage> packages = new ArrayList<>();
        files.forEach(file -> read(file, CandidatePackage.Origin.LOCAL, build).ifPresent(packages::add));
        if (inventory.record(build).isPresent() ? !files.isEmpty() : build.state == NodeStatus.DELTA) return packages;
        declared.getOrDefault(build.source, Map.of()).forEach((rpm, nodes) -> {
            if (files.stream().anyMatch(file -> Inventory.names(rpm, file.toString()))) return;
            String location = inventory.location(nodes.get(0)).orElse("");
            hasUnreadPackages |= !location.isEmpty();
            packages.add(new CandidatePackage(placeholder(rpm, nodes), location, CandidatePackage.Origin.LOCAL, build));
        });
        return packages;
    }

    /**
     * Returns the prebuilt packages in {@code listed} that no source package of this run builds, plus an upstream
     * placeholder for each remote node that the build graph already marks as resolved.
     */
    List<CandidatePackage> prebuilt(
            Graph graph, Collection<CandidatePackage> local, List<String> listed, Locations locations) {
        Set<String> taken =
                local.stream().map(CandidatePackage::fileName).collect(Collectors.toCollection(HashSet::new));
        declared.values().forEach(rpms -> rpms.keySet().forEach(rpm -> taken.add(SourcePackage.fileName(rpm))));
        List<CandidatePackage> packages = new ArrayList<>();
        for (String rpm : listed) {
            String name = SourcePackage.fileName(rpm);
            if (taken.contains(name) || taken.contains(SourceEntries.withAnyArch(name))) continue;
            Optional<CandidatePackage> read =
                    locations.existing(rpm).flatMap(file -> read(file, CandidatePackage.Origin.PREBUILT, null));
            hasUnreadPackages |= read.isEmpty();
            packages.add(read.orElseGet(() -> new CandidatePackage(
                    placeholder(rpm, List.of()), locations.absolute(rpm), CandidatePackage.Origin.PREBUILT, null)));
        }
        for (Node node : graph.nodes()) {
            boolean resolved = node.type == NodeKind.REMOTE && node.state != NodeStatus.UNRESOLVED;
            if (resolved)
                packages.add(new CandidatePackage(
                        placeholder("", List.of(node)),
                        inventory.location(node).orElse(""),
                        CandidatePackage.Origin.UPSTREAM,
                        null));
        }
        return packages;
    }

    List<CandidatePackage> read(List<Path> files, Node build) {
        return files.stream()
                .flatMap(file -> read(file, CandidatePackage.Origin.LOCAL, build).stream())
                .toList();
    }

    private Optional<CandidatePackage> read(Path file, CandidatePackage.Origin origin, @Nullable Node build) {
        try {
            return BinaryPackage.read(file)
                    .map(binary -> new CandidatePackage(binary.data(), file.toString(), origin, build));
        } catch (IOException e) {
            warnings.accept(Failures.describe(e) + (build == null ? "" : "; rebuild " + build.source.fileName()));
            return Optional.empty();
        }
    }

    private PackageData placeholder(String rpm, List<Node> nodes) {
        PackageDraft draft = new PackageDraft();
        String[] parts = BEFORE_VERSION_OR_RELEASE.split(
                ARCH_SUFFIX.matcher(SourcePackage.fileName(rpm)).replaceFirst(""), -1);
        boolean named = parts.length == 3 && !parts[0].isEmpty() && !parts[1].isEmpty();
        draft.name =
                named ? parts[0] : nodes.isEmpty() ? rpm : nodes.get(0).name() + " (declared " + nodes.get(0).id + ")";
        draft.version = named ? parts[1] : "0";
        draft.release = named ? parts[2] : "";
        for (Node node : nodes) {
            requireNonNull(node.constraint)
                    .alternatives()
                    .forEach(provide -> draft.list(DependencyKind.PROVIDES).addAll(provide.conditions()));
            draft.list(DependencyKind.REQUIRES).addAll(requirements.getOrDefault(node, List.of()));
        }
        return new PackageData(draft);
    }
}
