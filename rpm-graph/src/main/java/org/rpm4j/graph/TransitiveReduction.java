package org.rpm4j.graph;

import java.util.Arrays;

/**
 * Computes the transitive reduction of an acyclic graph with reachability bit sets. Targets are processed one slice at
 * a time to bound memory.
 */
final class TransitiveReduction {
    private static final int WORDS = 16;

    private TransitiveReduction() {}

    /**
     * Returns the edges that no longer path implies.
     *
     * @param order the nodes in topological order, dependencies first
     */
    static Adjacency of(Adjacency links, int[] order) {
        int[] place = IntList.inverse(order);
        int words = Math.min(WORDS, order.length / 64 + 1);
        long[] reach = new long[order.length * words];
        boolean[] implied = new boolean[links.target.length];
        for (int low = 0; low < order.length; low += 64 * words) {
            // A node reaches only nodes before it, so those before the slice can be left out.
            Arrays.fill(reach, low * words, reach.length, 0);
            for (int at = low; at < order.length; at++) {
                int first = links.start[order[at]];
                int end = links.start[order[at] + 1];
                for (int e = first; e < end; e++) {
                    int child = place[links.target[e]];
                    for (int w = 0; child >= low && w < words; w++) reach[at * words + w] |= reach[child * words + w];
                }
                for (int e = first; e < end; e++) {
                    int bit = place[links.target[e]] - low;
                    if (bit < 0 || bit >= 64 * words) continue;
                    implied[e] = (reach[at * words + bit / 64] & (1L << bit)) != 0;
                    reach[at * words + bit / 64] |= 1L << bit;
                }
            }
        }
        return links.filtered((from, e) -> !implied[e]);
    }
}
