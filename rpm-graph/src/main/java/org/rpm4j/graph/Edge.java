package org.rpm4j.graph;

/**
 * An edge of a graph.
 *
 * @param from the node that needs
 * @param to the node that is needed
 * @param strength how much the edge matters
 * @param <N> the type of the nodes
 */
public record Edge<N>(N from, N to, Strength strength) {
    @Override
    public String toString() {
        return from + " -> " + to;
    }
}
