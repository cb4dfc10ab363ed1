package org.rpm4j.graph;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A dependency cycle: each node depends on the next, and the last depends on the first.
 *
 * @param nodes the nodes in cycle order; the first is not repeated at the end
 * @param <N> the type of the nodes
 */
public record Cycle<N>(List<N> nodes) {
    /**
     * Creates a cycle with an unmodifiable copy of the list.
     *
     * @throws IllegalArgumentException if the list is empty
     */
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
