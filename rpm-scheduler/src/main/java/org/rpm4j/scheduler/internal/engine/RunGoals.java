package org.rpm4j.scheduler.internal.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.text.Suggestions;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.UnknownPackageException;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.format.ImageConfig;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Goals;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/**
 * The goal, rebuild, test and ignore lists of a run, resolved to nodes. A name is looked up as a spec, and then as a
 * package.
 */
public final class RunGoals {
    private final Graph graph;
    private final Map<String, List<Node>> buildsBySpec;
    private final Map<SourcePackage, List<Node>> runsBySource;
    final Set<Node> targets = new LinkedHashSet<>();
    /** Build and test nodes. */
    final Set<Node> forced = new HashSet<>();

    final Set<Node> ignored = new HashSet<>();
    final List<String> warnings = new ArrayList<>();

    /** The requirements that every build root has. */
    final List<Dependency> basePackages;

    public RunGoals(Graph graph, Settings settings) throws IOException {
        this.graph = graph;
        basePackages = settings.basePackages.stream()
                .flatMap(name -> expandBase(name, settings))
                .distinct()
                .toList();
        buildsBySpec =
                graph.nodes(NodeKind.BUILD).stream().collect(Collectors.groupingBy(build -> build.source.specName()));
        runsBySource = graph.nodes(NodeKind.RUN).stream().collect(Collectors.groupingBy(run -> run.source));
        if (settings.build.isEmpty() && settings.images.isEmpty()) {
            targets.addAll(graph.nodes(NodeKind.RUN));
            targets.addAll(graph.nodes(NodeKind.BUILD));
        }
        settings.build.forEach(name -> targets.addAll(known(name)));
        for (Map.Entry<Path, Path> image : settings.images.entrySet())
            ImageConfig.packages(image.getKey(), image.getValue()).forEach(name -> targets.addAll(byPackage(name)));
        for (String name : settings.rebuild) {
            targets.addAll(known(name));
            forced.addAll(jobs(known(name), graph::buildOf));
        }
        Set<Node> packages = Goals.withLayers(targets, settings.extraLayers);
        packages.stream().filter(node -> node.type != NodeKind.TEST).forEach(targets::add);
        if (settings.testAll) targets.addAll(jobs(targets, graph::testOf));
        Stream.concat(settings.test.stream(), settings.retest.stream()).forEach(name -> {
            List<Node> tests = jobs(known(name), graph::testOf);
            if (tests.isEmpty()) warnings.add(name + " has no tests");
            targets.addAll(tests);
        });
        settings.retest.forEach(name -> forced.addAll(jobs(known(name), graph::testOf)));
        settings.ignore.forEach(name -> ignore(name, graph::buildOf, "rebuilt"));
        settings.ignoreTests.forEach(name -> ignore(name, graph::testOf, "tested again"));
    }

    private Stream<Dependency> expandBase(String name, Settings settings) {
        if (!name.startsWith("@")) return Stream.of(Dependency.parse(name));
        if (settings.upstream == null)
            throw new IllegalArgumentException(
                    "the group " + Syntax.quote(name) + " needs an upstream repository that defines it");
        Resolution group = settings.upstream.install(name);
        if (group.roots().isEmpty())
            throw new UnknownPackageException(group.problems().stream()
                    .map(Problem::message)
                    .findFirst()
                    .orElse("the group " + Syntax.quote(name) + " has no packages"));
        warnings.addAll(group.warnings());
        return group.roots().stream().map(member -> Dependency.named(member.name()));
    }

    private void ignore(String name, Function<Node, Optional<Node>> job, String contrary) {
        if (find(name).isEmpty()) warnings.add("nothing to ignore is named " + Syntax.quote(name));
        for (Node node : jobs(find(name), job)) {
            if (forced.contains(node))
                throw new IllegalArgumentException(
                        name + " (" + node.source.fileName() + ") is listed both to be ignored and to be " + contrary);
            ignored.add(node);
        }
    }

    private static List<Node> jobs(Collection<Node> nodes, Function<Node, Optional<Node>> job) {
        return nodes.stream()
                .flatMap(node -> job.apply(node).stream())
                .distinct()
                .toList();
    }

    private List<Node> known(String name) {
        List<Node> found = find(name);
        if (!found.isEmpty()) return found;
        List<String> names = Stream.concat(
                        buildsBySpec.keySet().stream(),
                        graph.nodes(NodeKind.RUN).stream().map(Node::name))
                .toList();
        throw new UnknownPackageException(
                "no spec or package is named " + Syntax.quote(name) + Suggestions.didYouMean(name, names));
    }

    private List<Node> find(String name) {
        List<Node> builds = buildsBySpec.getOrDefault(
                name, Stream.ofNullable(graph.index.builds.get(name)).toList());
        return builds.isEmpty()
                ? byPackage(name)
                : builds.stream()
                        .flatMap(build -> Stream.concat(
                                Stream.of(build), runsBySource.getOrDefault(build.source, List.of()).stream()))
                        .toList();
    }

    private List<Node> byPackage(String name) {
        return Stream.ofNullable(graph.index.bestLocal(Capability.of(Dependency.named(name))))
                .toList();
    }
}
