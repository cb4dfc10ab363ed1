package org.rpm4j.graph;

import java.util.stream.IntStream;

/** A breadth-first walk from several nodes at once. */
final class Walk {
    /** The nodes in the order reached, starting with the roots. */
    final int[] order;

    /** For each node that was reached, the one it was reached from plus one; for a root, itself plus one. */
    private final int[] from;

    /** Walks at most {@code maxDepth} edges, and stops early on reaching {@code goal}, which may be -1. */
    Walk(Links links, int[] starts, int maxDepth, int goal) {
        from = new int[links.nodes()];
        Ints queue = new Ints();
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
        Ints back = new Ints();
        back.add(node);
        for (int at = node; from[at] != at + 1; at = from[at] - 1) back.add(from[at] - 1);
        return IntStream.range(0, back.size())
                .map(i -> back.get(back.size() - 1 - i))
                .toArray();
    }
}
