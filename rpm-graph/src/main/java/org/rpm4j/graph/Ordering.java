package org.rpm4j.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * All nodes of a graph, dependencies first, and the edges that had to be broken for that. Immutable.
 *
 * @param <N> the type of the nodes
 */
public final class Ordering<N> {
    private final Nodes<N> nodes;
    private final Links links;
    private final int[] order;

    Ordering(Nodes<N> nodes, Links links, int[] order) {
        this.nodes = nodes;
        this.links = links;
        this.order = order;
    }

    /** Returns the nodes, each after those that it needs, broken edges apart. */
    public List<N> nodes() {
        return nodes.at(order);
    }

    /** Returns the edges that the order does not honour, edges from a node to itself included. Takes O(V + E) time. */
    public List<Edge<N>> brokenEdges() {
        int[] place = Ints.inverse(order);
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
     * Returns the nodes in waves that can each run in parallel: a node is in the first wave after all that it needs,
     * broken edges apart. Takes O(V + E) time.
     */
    public List<List<N>> waves() {
        // A node not yet placed has wave 0 here, so a broken edge counts for nothing.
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
