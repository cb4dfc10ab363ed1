package org.rpm4j.graph;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A concrete cycle: each node needs the next, and the last needs the first.
 *
 * @param nodes the nodes, each once
 * @param <N> the type of the nodes
 */
public record Cycle<N>(List<N> nodes) {
    /** Copies the nodes, of which there must be at least one. */
    public Cycle {
        nodes = List.copyOf(nodes);
        if (nodes.isEmpty()) throw new IllegalArgumentException("a cycle needs a node");
    }

    /** Returns the cycle as {@code a -> b -> a}. */
    @Override
    public String toString() {
        return nodes.stream().map(node -> node + " -> ").collect(Collectors.joining()) + nodes.get(0);
    }
}
