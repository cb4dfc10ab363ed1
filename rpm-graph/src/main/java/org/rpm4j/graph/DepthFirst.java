package org.rpm4j.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** An iterative depth-first traversal, so that a deep graph cannot overflow the call stack. */
final class DepthFirst {
    private DepthFirst() {}

    static <N> List<Visit<N>> walk(NodeIndex<N> nodes, Adjacency links, int[] roots, boolean before) {
        List<Visit<N>> visits = new ArrayList<>();
        boolean[] seen = new boolean[links.nodes()];
        int[] path = new int[links.nodes()];
        int[] nextEdge = new int[links.nodes()];
        for (int root : roots) {
            int depth = -1;
            for (int enter = root; enter >= 0 || depth >= 0; ) {
                if (enter >= 0 && !seen[enter]) {
                    seen[enter] = true;
                    path[++depth] = enter;
                    nextEdge[depth] = links.start[enter];
                    if (before) visits.add(new Visit<>(nodes.get(enter), depth));
                }
                if (depth < 0) break;
                enter = nextEdge[depth] < links.start[path[depth] + 1] ? links.target[nextEdge[depth]++] : -1;
                if (enter >= 0) continue;
                if (!before) visits.add(new Visit<>(nodes.get(path[depth]), depth));
                depth--;
            }
        }
        return Collections.unmodifiableList(visits);
    }
}
