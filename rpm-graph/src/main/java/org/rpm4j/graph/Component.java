package org.rpm4j.graph;

import java.util.List;

/**
 * A strongly connected component: a maximal set of nodes that all depend on each other, directly or indirectly. A node
 * that is on no cycle forms a component by itself.
 *
 * @param nodes the nodes of the component, in insertion order
 * @param isLoop whether the component contains a cycle: it has several nodes, or one node that depends on itself
 * @param <N> the type of the nodes
 */
public record Component<N>(List<N> nodes, boolean isLoop) {
    /** Creates a component with an unmodifiable copy of the list. */
    public Component {
        nodes = List.copyOf(nodes);
    }

    @Override
    public String toString() {
        return nodes.toString();
    }
}
