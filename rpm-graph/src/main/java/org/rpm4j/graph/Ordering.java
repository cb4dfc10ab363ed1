package org.rpm4j.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The result of {@link PkgGraph#order()}: all nodes of a graph, dependencies first, and the edges that had to be broken
 * because of dependency cycles. Immutable.
 *
 * @param <N> the type of the nodes
 */
public final class Ordering<N> {
    private final NodeIndex<N> nodes;
    private final Adjacency links;
    private final int[] order;

    Ordering(NodeIndex<N> nodes, Adjacency links, int[] order) {
        this.nodes = nodes;
        this.links = links;
        this.order = order;
    }

    /** Returns the nodes in order. Each comes after its dependencies, except along the {@link #brokenEdges()}. */
    public List<N> nodes() {
        return nodes.at(order);
    }

    /**
     * Returns the edges that the order does not honour, including self-edges. The list is empty for an acyclic graph.
     * Takes O(V + E) time.
     */
    public List<Edge<N>> brokenEdges() {
        int[] place = IntList.inverse(order);
        List<Edge<N>> broken = new ArrayList<>();
        for (int from : order) {
            for (int e = links.start[from]; e < links.start[from + 1]; e++) {
                if (place[links.target[e]] >= place[from])
                    broken.add(new Edge<>(nodes.get(from), nodes.get(links.target[e]), Strength.of(links.level[e])));
            }
        }
        return Collections.unmodifiableList(broken);
    }

    /**
     * Groups the nodes into waves. The nodes of one wave can be processed in parallel once the earlier waves are done.
     * Each node is in the earliest wave that follows all its dependencies, ignoring broken edges. Takes O(V + E) time.
     */
    public List<List<N>> waves() {
        // A node that is not yet placed has wave 0 here, so broken edges have no effect.
        int[] wave = new int[order.length];
        List<List<N>> waves = new ArrayList<>();
        for (int node : order) {
            int after = 0;
            for (int e = links.start[node]; e < links.start[node + 1]; e++)
                after = Math.max(after, wave[links.target[e]]);
            wave[node] = after + 1;
            if (after == waves.size()) waves.add(new ArrayList<>());
            waves.get(after).add(nodes.get(node));
        }
        return waves.stream().map(List::copyOf).toList();
    }

    @Override
    public String toString() {
        return nodes().toString();
    }
}
