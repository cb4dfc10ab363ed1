package org.rpm4j.graph.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.PkgGraph;

/**
 * The data that the output formats share: unique node names, the cyclic components, and a shortest-path tree from the
 * roots.
 */
final class RenderModel<N> {
    final Rendering<N> rendering;
    final PkgGraph<N> graph;
    /** The graph with edges pointing from tree parent to tree child. */
    final PkgGraph<N> outward;

    final List<N> roots = new ArrayList<>();
    final List<Component<N>> loops = new ArrayList<>();
    private final Map<N, String> names = new HashMap<>();
    private final Map<N, Integer> loopOf = new HashMap<>();
    /** Each node's parent in the tree. A root is its own parent. */
    private final Map<N, N> parents = new HashMap<>();

    RenderModel(Rendering<N> rendering) {
        this.rendering = rendering;
        graph = rendering.graph;
        outward = rendering.reverse ? graph.reversed() : graph;
        Map<String, Integer> uses = new HashMap<>();
        for (N node : graph.nodes()) {
            String label = rendering.label.apply(node);
            String name = label;
            while (uses.putIfAbsent(name, 1) != null) name = label + " #" + uses.merge(label, 1, Integer::sum);
            names.put(node, name);
        }
        for (Component<N> component : graph.components()) {
            if (!component.isLoop()) continue;
            component.nodes().forEach(member -> loopOf.put(member, loops.size()));
            loops.add(component);
        }
        grow(rendering.roots);
        if (parents.size() < graph.nodes().size())
            grow(outward.subgraph(node -> !parents.containsKey(node)).condensation().roots().stream()
                    .map(top -> top.nodes().get(0))
                    .toList());
    }

    private void grow(List<N> from) {
        Deque<N> queue = new ArrayDeque<>();
        for (N root : from) {
            if (parents.putIfAbsent(root, root) == null) queue.add(root);
        }
        roots.addAll(queue);
        while (!queue.isEmpty()) {
            N node = queue.remove();
            for (N child : outward.dependencies(node)) {
                if (parents.putIfAbsent(child, node) == null) queue.add(child);
            }
        }
    }

    String name(N node) {
        return requireNonNull(names.get(node));
    }

    N parent(N node) {
        return requireNonNull(parents.get(node));
    }

    /** Returns the index in {@link #loops} of the node's component, or -1 if the node is on no cycle. */
    int loop(N node) {
        return loopOf.getOrDefault(node, -1);
    }

    boolean inOneLoop(N a, N b) {
        return loop(a) >= 0 && loop(a) == loop(b);
    }
}
