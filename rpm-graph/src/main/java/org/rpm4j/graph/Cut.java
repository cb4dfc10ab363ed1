package org.rpm4j.graph;

/**
 * A node to take out of a graph so that a loop is broken, and why.
 *
 * @param node the node
 * @param cycle a shortest cycle through it, starting at it, that no other cut breaks if there is such a cycle
 * @param <N> the type of the nodes
 */
public record Cut<N>(N node, Cycle<N> cycle) {}
