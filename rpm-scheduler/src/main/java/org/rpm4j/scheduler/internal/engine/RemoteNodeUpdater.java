package org.rpm4j.scheduler.internal.engine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.buildroot.BuildRootResolver;
import org.rpm4j.scheduler.internal.buildroot.CandidatePackage;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.UpstreamLookup;

/** Updates the remote nodes of the graph with how the run resolved them. */
final class RemoteNodeUpdater {
    private RemoteNodeUpdater() {}

    /** Returns the names that the goal needs and that stay unresolved. */
    static List<Capability> record(
            Graph graph, List<Node> needed, List<Job> builds, BuildRootResolver roots, Settings settings) {
        Map<String, List<Node>> remotes =
                graph.nodes(NodeKind.REMOTE).stream().collect(Collectors.groupingBy(Node::name));
        for (Job build : builds) {
            Optional<Node> parent = build.node.dependents().stream()
                    .filter(node -> node.type == NodeKind.RUN)
                    .findFirst();
            if (!build.hasSucceeded() || build.rpms.isEmpty() || parent.isEmpty()) continue;
            for (CandidatePackage candidate : roots.packagesOf(build.node)) {
                Stream.concat(
                                candidate.data().dependencies(DependencyKind.PROVIDES).stream(),
                                candidate.data().files().stream().map(Dependency::named))
                        .forEach(provide -> {
                            List<Node> met = remotes.getOrDefault(provide.name(), List.of()).stream()
                                    .filter(remote -> graph.contains(remote)
                                            && remote.state == NodeStatus.UNRESOLVED
                                            && requireNonNull(remote.constraint).isMetBy(provide))
                                    .toList();
                            if (!met.isEmpty())
                                graph.collapse(Capability.of(provide), parent.get(), met)
                                        .setRpm(candidate.fileName());
                        });
            }
        }
        if (settings.upstream != null) new UpstreamLookup(settings.upstream).resolveRemotes(graph);
        Set<Capability> met = builds.stream()
                .filter(build -> build.attempts.count > 0 || build.hasSucceeded())
                .flatMap(build -> build.node.needs.stream())
                .flatMap(node -> node.constraint().stream())
                .collect(Collectors.toSet());
        for (Node remote : graph.nodes(NodeKind.REMOTE)) {
            if (remote.state == NodeStatus.UNRESOLVED && (settings.assumeAvailable || met.contains(remote.constraint)))
                remote.state = NodeStatus.CACHED;
        }
        return needed.stream()
                .filter(node -> graph.contains(node) && node.state == NodeStatus.UNRESOLVED)
                .flatMap(node -> node.constraint().stream())
                .toList();
    }
}
