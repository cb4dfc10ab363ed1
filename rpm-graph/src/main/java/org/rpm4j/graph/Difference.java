package org.rpm4j.graph;

import java.util.List;
import java.util.Optional;

/**
 * The nodes and edges that differ between two graphs. An edge whose strength changed is listed as both removed and
 * added.
 *
 * @param addedNodes the nodes that only the second graph has
 * @param removedNodes the nodes that only the first has
 * @param addedEdges the edges that only the second has
 * @param removedEdges the edges that only the first has
 * @param <N> the type of the nodes
 */
public record Difference<N>(
        List<N> addedNodes, List<N> removedNodes, List<Edge<N>> addedEdges, List<Edge<N>> removedEdges) {
    /** Creates a difference with unmodifiable copies of the lists. */
    public Difference {
        addedNodes = List.copyOf(addedNodes);
        removedNodes = List.copyOf(removedNodes);
        addedEdges = List.copyOf(addedEdges);
        removedEdges = List.copyOf(removedEdges);
    }

    static <N> Difference<N> between(PkgGraph<N> before, PkgGraph<N> after) {
        return new Difference<>(
                nodesOnlyIn(after, before),
                nodesOnlyIn(before, after),
                edgesOnlyIn(after, before),
                edgesOnlyIn(before, after));
    }

    private static <N> List<N> nodesOnlyIn(PkgGraph<N> graph, PkgGraph<N> other) {
        return graph.nodes().stream().filter(node -> !other.contains(node)).toList();
    }

    private static <N> List<Edge<N>> edgesOnlyIn(PkgGraph<N> graph, PkgGraph<N> other) {
        return graph.edges().stream()
                .filter(edge -> !other.contains(edge.from())
                        || !other.contains(edge.to())
                        || !other.edge(edge.from(), edge.to()).equals(Optional.of(edge)))
                .toList();
    }

    /** Returns whether the graphs have the same nodes and edges. */
    public boolean isEmpty() {
        return addedNodes.isEmpty() && removedNodes.isEmpty() && addedEdges.isEmpty() && removedEdges.isEmpty();
    }
}
