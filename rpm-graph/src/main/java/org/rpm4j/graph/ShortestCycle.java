package org.rpm4j.graph;

import java.util.stream.IntStream;

/**
 * Finds a shortest cycle of one strongly connected component, by a breadth-first search from each node in turn. After
 * its search a node is removed, along with nodes that are left without predecessors or successors, so a long ring takes
 * linear time.
 */
final class ShortestCycle {
    /** The number of edge visits after which the best cycle so far is returned. An exact result can cost O(VE). */
    private static final long BUDGET = 200_000_000;

    private final Adjacency out;
    private final Adjacency in;
    private final int[] needs;
    private final int[] neededBy;
    private final boolean[] removed;
    private final int[] seenFrom;
    private final int[] parent;
    private final int[] depth;
    private final IntList queue = new IntList();
    private long work;

    private ShortestCycle(Adjacency component) {
        out = component;
        in = component.reversed();
        int size = component.nodes();
        needs = IntStream.range(0, size).map(out::degree).toArray();
        neededBy = IntStream.range(0, size).map(in::degree).toArray();
        removed = new boolean[size];
        seenFrom = IntList.filled(size, -1);
        parent = new int[size];
        depth = new int[size];
    }

    /** Returns the nodes of the cycle, starting with the lowest-numbered one. */
    static int[] of(Adjacency component) {
        for (int n = 0; n < component.nodes(); n++) {
            if (component.find(n, n) >= 0) return new int[] {n};
        }
        ShortestCycle search = new ShortestCycle(component);
        int[] best = search.through(0, Integer.MAX_VALUE);
        for (int n = 1; n < component.nodes() && best.length > 2 && search.work < BUDGET; n++) {
            search.remove(n - 1);
            int[] cycle = search.removed[n] ? best : search.through(n, best.length - 1);
            if (cycle.length > 0) best = cycle;
        }
        return best;
    }

    /** Returns a shortest cycle through a node, or an empty array if all are longer than {@code maxLength}. */
    private int[] through(int root, int maxLength) {
        queue.clear();
        queue.add(root);
        depth[root] = 1;
        for (int head = 0; head < queue.size(); head++) {
            int node = queue.get(head);
            if (out.find(node, root) >= 0) {
                int[] cycle = new int[depth[node]];
                for (int i = cycle.length - 1, at = node; i >= 0; i--, at = parent[at]) cycle[i] = at;
                return cycle;
            }
            if (depth[node] == maxLength) continue;
            work += out.degree(node);
            for (int e = out.start[node]; e < out.start[node + 1]; e++) {
                int next = out.target[e];
                if (removed[next] || seenFrom[next] == root) continue;
                seenFrom[next] = root;
                parent[next] = node;
                depth[next] = depth[node] + 1;
                queue.add(next);
            }
        }
        return new int[0];
    }

    private void remove(int first) {
        queue.clear();
        queue.add(first);
        while (queue.size() > 0) {
            int node = queue.pop();
            if (removed[node]) continue;
            removed[node] = true;
            for (int e = out.start[node]; e < out.start[node + 1]; e++) {
                if (--neededBy[out.target[e]] == 0) queue.add(out.target[e]);
            }
            for (int e = in.start[node]; e < in.start[node + 1]; e++) {
                if (--needs[in.target[e]] == 0) queue.add(in.target[e]);
            }
        }
    }
}
