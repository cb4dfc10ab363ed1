package org.rpm4j.scheduler.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.internal.buildroot.SourceDeclaration;

/**
 * The requirements of a node, read from its edges before any loop is broken.
 *
 * @param outdated whether the source package has a build requirement that a saved graph lacks
 * @param conflicts the build conflicts of a build or test
 * @param builds the builds to which the node has a direct edge
 */
public record DeclaredRequirements(
        List<Dependency> requirements, List<Dependency> conflicts, List<Node> builds, boolean outdated) {
    public static DeclaredRequirements of(Node node) {
        Set<Dependency> requirements = new LinkedHashSet<>();
        List<Node> builds = new ArrayList<>();
        Set<Node> seen = new HashSet<>();
        for (Deque<Node> queue = new ArrayDeque<>(node.needs); !queue.isEmpty(); ) {
            Node needed = queue.remove();
            Capability constraint = needed.constraint;
            if (needed.type == NodeKind.BUILD && !needed.source.equals(node.source)) builds.add(needed);
            if (constraint == null) {
                if (!needed.isJob() && seen.add(needed)) queue.addAll(needed.needs);
            } else if (node.required.containsKey(constraint)) {
                node.required.get(constraint).forEach(required -> requirements.add(required.asDependency()));
            } else {
                // The version of a declared provide may not be the one that is built.
                requirements.add(
                        needed.type == NodeKind.REMOTE
                                ? constraint.asDependency()
                                : Dependency.named(constraint.name()));
            }
        }
        return new DeclaredRequirements(List.copyOf(requirements), List.of(), builds, false);
    }

    /**
     * Returns the requirements of a build or test, completed from its source package, because a graph has no conflicts
     * or rich dependencies, and a saved graph has no version ranges.
     */
    public static DeclaredRequirements ofJob(Node job, Locations locations) {
        DeclaredRequirements edges = of(job);
        Optional<SourceDeclaration> source = job.source.declaration(locations);
        if (source.isEmpty()) return edges;
        Set<Dependency> requirements = new LinkedHashSet<>(edges.requirements);
        for (Dependency need : source.get().buildRequires()) {
            if (need.isRich() || (job.required.isEmpty() && requirements.contains(Dependency.named(need.name()))))
                requirements.add(need);
        }
        boolean outdated = job.required.isEmpty()
                && source.get().buildRequires().stream()
                        .anyMatch(need -> requirements.stream()
                                .noneMatch(known -> known.name().equals(need.name())));
        return new DeclaredRequirements(
                List.copyOf(requirements), source.get().buildConflicts(), edges.builds, outdated);
    }
}
