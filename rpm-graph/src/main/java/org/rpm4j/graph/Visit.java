package org.rpm4j.graph;

/**
 * A node visited by a depth-first traversal, with its depth.
 *
 * @param depth the number of edges that the traversal followed from a root to the node
 * @param node the node
 * @param <N> the type of the nodes
 */
public record Visit<N>(N node, int depth) {}
