package org.rpm4j.graph;

import java.util.List;

/**
 * A strongly connected component: nodes that all need each other, directly or not, or a single node.
 *
 * @param nodes the members, in the graph's order
 * @param isLoop whether there are several members, or one that needs itself
 * @param <N> the type of the nodes
 */
public record Component<N>(List<N> nodes, boolean isLoop) {
    /** Copies the nodes. */
    public Component {
        nodes = List.copyOf(nodes);
    }

    @Override
    public String toString() {
        return nodes.toString();
    }
}
