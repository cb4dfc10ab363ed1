package org.rpm4j.scheduler.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.rpm4j.dependency.Dependency;

/**
 * What a node needs, read from its edges before any loop is cut.
 *
 * @param builds the builds that an edge names outright
 */
public record DeclaredRequirements(List<Dependency> requirements, List<Node> builds) {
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
        if (node.isJob())
            node.source
                    .listed()
                    .ifPresent(source -> source.requires().stream()
                            .filter(Dependency::isRich)
                            .forEach(requirements::add));
        return new DeclaredRequirements(List.copyOf(requirements), builds);
    }
}
