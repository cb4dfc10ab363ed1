package org.rpm4j.graph;

/**
 * A node whose removal breaks a dependency cycle, with a cycle that shows why it was chosen. See
 * {@link PkgGraph#cuts()}.
 *
 * @param node the node to remove
 * @param cycle a shortest cycle that starts at the node; a cycle that no other cut breaks is preferred if one exists
 * @param <N> the type of the nodes
 */
public record Cut<N>(N node, Cycle<N> cycle) {}
