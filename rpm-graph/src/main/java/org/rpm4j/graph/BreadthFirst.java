package org.rpm4j.graph;

import java.util.stream.IntStream;

/** A breadth-first search from several start nodes at once. */
final class BreadthFirst {
    /** The nodes in the order reached, starting with the roots. */
    final int[] order;

    /** For each node, its predecessor's number plus one; a root is its own predecessor. Zero means not reached. */
    private final int[] from;

    /** Searches to a depth of at most {@code maxDepth} edges, and stops early at {@code goal}; -1 means no goal. */
    BreadthFirst(Adjacency links, int[] starts, int maxDepth, int goal) {
        from = new int[links.nodes()];
        IntList queue = new IntList();
        for (int root : starts) {
            if (from[root] == 0) queue.add(root);
            from[root] = root + 1;
        }

        for (int head = 0, depth = 0; head < queue.size() && depth < maxDepth; depth++) {
            for (int levelEnd = queue.size(); head < levelEnd; head++) {
                if (goal >= 0 && reached(goal)) continue;
                int node = queue.get(head);
                for (int e = links.start[node], end = links.start[node + 1]; e < end; e++) {
                    int next = links.target[e];
                    if (from[next] != 0) continue;
                    from[next] = node + 1;
                    queue.add(next);
                }
            }
        }
        order = queue.toArray();
    }

    boolean reached(int node) {
        return from[node] != 0;
    }

    /** Returns the path from a root to a node that was reached. */
    int[] pathTo(int node) {
        IntList back = new IntList();
        back.add(node);
        for (int at = node; from[at] != at + 1; at = from[at] - 1) back.add(from[at] - 1);
        return IntStream.range(0, back.size())
                .map(i -> back.get(back.size() - 1 - i))
                .toArray();
    }
}
