package org.rpm4j.graph;

import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * The critical path of an acyclic graph: the dependency chain with the greatest total weight. If the weights are
 * durations, its weight is the minimum time to process the graph, however many workers there are. Immutable.
 *
 * @param <N> the type of the nodes
 */
public final class CriticalPath<N> {
    private final NodeIndex<N> nodes;
    private final long[] remaining;
    private final int[] path;

    CriticalPath(NodeIndex<N> nodes, Adjacency in, int[] order, ToLongFunction<? super N> weight) {
        this.nodes = nodes;
        remaining = new long[order.length];
        int[] next = IntList.filled(order.length, -1);
        int first = -1;
        for (int i = order.length - 1; i >= 0; i--) {
            int node = order[i];
            for (int e = in.start[node]; e < in.start[node + 1]; e++) {
                if (next[node] < 0 || remaining[in.target[e]] > remaining[next[node]]) next[node] = in.target[e];
            }
            long own = weight.applyAsLong(nodes.get(node));
            if (own < 0) throw new IllegalArgumentException(nodes.get(node) + " has the negative weight " + own);
            remaining[node] = Math.addExact(own, next[node] < 0 ? 0 : remaining[next[node]]);
            if (first < 0 || remaining[node] >= remaining[first]) first = node;
        }
        path = IntStream.iterate(first, node -> node >= 0, node -> next[node]).toArray();
    }

    /** Returns the nodes on the critical path, dependencies first. */
    public List<N> nodes() {
        return nodes.at(path);
    }

    /** Returns the total weight of the critical path, or 0 for an empty graph. */
    public long weight() {
        return path.length == 0 ? 0 : remaining[path[0]];
    }

    /**
     * Returns the greatest total weight of any chain that starts at a node and continues through its dependents. The
     * node need not be on the critical path. A scheduler should start the nodes with the highest values first.
     *
     * @throws IllegalArgumentException if the node is not in the graph
     */
    public long weightFrom(N node) {
        return remaining[nodes.require(node)];
    }

    @Override
    public String toString() {
        return nodes() + " of weight " + weight();
    }
}
