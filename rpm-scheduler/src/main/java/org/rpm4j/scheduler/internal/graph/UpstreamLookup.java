package org.rpm4j.scheduler.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;

/** Looks the nodes of a build graph up in repositories of binary packages. */
public record UpstreamLookup(Resolver resolver) {
    Optional<RpmPackage> provider(Capability constraint) {
        try {
            return resolver.providers(constraint.asDependency()).stream().findFirst();
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    static String location(RpmPackage member) {
        return member.location().orElse(member.nevra().fileName());
    }

    public void resolveRemotes(Graph graph) {
        for (Node remote : graph.nodes(NodeKind.REMOTE)) {
            if (remote.state != NodeStatus.UNRESOLVED) continue;
            provider(requireNonNull(remote.constraint)).ifPresent(found -> {
                remote.state = NodeStatus.CACHED;
                remote.setRpm(location(found));
                remote.repository = found.repository().orElse("");
            });
        }
    }

    public void markDeltas(Graph graph) {
        Map<String, String> locations = new HashMap<>();
        for (RpmPackage member : resolver.packages()) {
            if (member.isSource() || hasOtherEpoch(graph, member)) continue;
            locations.putIfAbsent(member.nevra().fileName(), location(member));
            locations.putIfAbsent(SourceEntries.withAnyArch(member.nevra().fileName()), location(member));
        }
        for (Node build : graph.nodes(NodeKind.BUILD)) {
            if (build.state == NodeStatus.BUILD
                    && build.rpms.stream().map(SourcePackage::fileName).allMatch(locations::containsKey))
                build.state = NodeStatus.DELTA;
        }
        for (Node node : graph.nodes()) {
            if ((node.type != NodeKind.RUN && node.type != NodeKind.BUILD)
                    || graph.buildOf(node)
                            .filter(build -> build.state == NodeStatus.DELTA)
                            .isEmpty()) continue;
            node.state = NodeStatus.DELTA;
            node.rpms.replaceAll(rpm -> locations.getOrDefault(SourcePackage.fileName(rpm), rpm));
        }
    }

    private static boolean hasOtherEpoch(Graph graph, RpmPackage member) {
        return graph.index.last(
                        member.name(),
                        node -> node.type == NodeKind.RUN
                                && requireNonNull(node.constraint).hasOtherEpochThan(member.name(), member.evr()))
                != null;
    }
}
