package org.rpm4j.graph;

/**
 * A node as a depth-first walk met it.
 *
 * @param node the node
 * @param depth how many edges the walk took from a root to it
 * @param <N> the type of the nodes
 */
public record Visit<N>(N node, int depth) {}
