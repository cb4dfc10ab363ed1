package org.rpm4j.scheduler;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Lists the binary packages that a job needs installed. */
record BuildRoot(
        BuildGraph graph, Inventory inventory, Discovery discovery, Locations locations, Optional<Upstream> upstream) {
    /** Takes all that the job reaches without entering a build, and what those packages need in turn. */
    List<String> of(BuildNode job) {
        Set<String> files = new TreeSet<>();
        List<Constraint> remote = new ArrayList<>();
        Set<BuildNode> seen = new HashSet<>(job.needs);
        Deque<BuildNode> queue = new ArrayDeque<>(job.dependencies());
        while (!queue.isEmpty()) {
            BuildNode node = queue.remove();
            if (node.isJob()) continue;
            // A job gets the binaries of its own source only where they stand in to break a loop.
            if (node.type != NodeType.RUN || !node.source.equals(job.source))
                inventory.location(node).ifPresent(files::add);
            if (node.type == NodeType.REMOTE && node.state == NodeState.CACHED)
                remote.add(requireNonNull(node.constraint));
            // A prebuilt node has no edges, but its package still needs what the original does.
            BuildNode original = node.type == NodeType.PREBUILT
                    ? graph.findExact(requireNonNull(node.constraint)).orElse(node)
                    : node;
            original.dependencies().stream().filter(seen::add).forEach(queue::add);
        }
        remote.addAll(discovery.complete(files));
        Set<String> names = files.stream().map(BuildRoot::packageName).collect(Collectors.toSet());
        upstream.ifPresent(source -> source.closure(remote).stream()
                .filter(file -> !names.contains(packageName(file)))
                .map(locations::absolute)
                .forEach(files::add));
        return List.copyOf(files);
    }

    private static String packageName(String location) {
        return SourcePackage.packageName(SourcePackage.fileName(location));
    }
}
