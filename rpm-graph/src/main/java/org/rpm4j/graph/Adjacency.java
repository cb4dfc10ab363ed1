package org.rpm4j.graph;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The adjacency lists of a graph in one direction, in compressed sparse row form. The edges of node n occupy the
 * indexes from {@code start[n]} to {@code start[n + 1]}, exclusive, and are sorted by target.
 */
final class Adjacency {
    private static final int LEVEL_BITS = 2;

    final int[] start;
    final int[] target;
    /** Each edge's {@link Strength#level}. */
    final byte[] level;

    private Adjacency(int[] start, int[] target, byte[] level) {
        this.start = start;
        this.target = target;
        this.level = level;
    }

    /** Selects edges by their source node and their index in {@link #target}. */
    @FunctionalInterface
    interface Filter {
        boolean keeps(int from, int edge);
    }

    /** Collects edges in any order. An edge added again keeps the higher level. */
    static final class Builder {
        private final IntList from = new IntList();
        private final IntList to = new IntList();

        void add(int source, int target, byte level) {
            from.add(source);
            to.add(pack(target, level));
        }

        Adjacency build(int nodes) {
            int[] start = new int[nodes + 1];
            for (int e = 0; e < from.size(); e++) start[from.get(e) + 1]++;
            int[] next = accumulate(start).clone();
            int[] packed = new int[to.size()];
            for (int e = 0; e < packed.length; e++) packed[next[from.get(e)]++] = to.get(e);
            // Sorting makes duplicates of an edge adjacent, with the strongest last.
            int kept = 0;
            for (int n = 0; n < nodes; n++) {
                int first = start[n];
                int end = start[n + 1];
                start[n] = kept;
                Arrays.sort(packed, first, end);
                for (int e = first; e < end; e++) {
                    if (e + 1 == end || packed[e] >> LEVEL_BITS != packed[e + 1] >> LEVEL_BITS)
                        packed[kept++] = packed[e];
                }
            }
            start[nodes] = kept;
            return unpack(start, kept == packed.length ? packed : Arrays.copyOf(packed, kept));
        }
    }

    /** Converts edge counts to start offsets with a prefix sum. The count of node n must be at index n + 1. */
    private static int[] accumulate(int[] counts) {
        for (int n = 1; n < counts.length; n++) counts[n] += counts[n - 1];
        return counts;
    }

    /**
     * Packs a target and a level into one int, because in a large graph each scattered write is a CPU cache miss. The
     * target fits because {@link NodeIndex} holds at most 2^29 nodes.
     */
    private static int pack(int target, byte level) {
        return (target << LEVEL_BITS) | level;
    }

    private static Adjacency unpack(int[] start, int[] packed) {
        byte[] levels = new byte[packed.length];
        for (int e = 0; e < packed.length; e++) {
            levels[e] = (byte) (packed[e] & ((1 << LEVEL_BITS) - 1));
            packed[e] >>= LEVEL_BITS;
        }
        return new Adjacency(start, packed, levels);
    }

    int nodes() {
        return start.length - 1;
    }

    int degree(int node) {
        return start[node + 1] - start[node];
    }

    int[] targets(int node) {
        return Arrays.copyOfRange(target, start[node], start[node + 1]);
    }

    /** Returns the index of an edge, or a negative number if there is no such edge. */
    int find(int from, int to) {
        return Arrays.binarySearch(target, start[from], start[from + 1], to);
    }

    Adjacency reversed() {
        int[] counts = new int[start.length];
        for (int to : target) counts[to + 1]++;
        int[] next = accumulate(counts).clone();
        int[] packed = new int[target.length];
        for (int n = 0; n < nodes(); n++) {
            for (int e = start[n]; e < start[n + 1]; e++) packed[next[target[e]]++] = pack(n, level[e]);
        }
        return unpack(counts, packed);
    }

    Adjacency filtered(Filter filter) {
        int[] starts = new int[start.length];
        int[] targets = new int[target.length];
        byte[] levels = new byte[target.length];
        int kept = 0;
        for (int n = 0; n < nodes(); n++) {
            for (int e = start[n]; e < start[n + 1]; e++) {
                if (filter.keeps(n, e)) {
                    targets[kept] = target[e];
                    levels[kept++] = level[e];
                }
            }
            starts[n + 1] = kept;
        }
        return kept == target.length
                ? this
                : new Adjacency(starts, Arrays.copyOf(targets, kept), Arrays.copyOf(levels, kept));
    }

    /**
     * Returns the subgraph induced by {@code members}, with nodes renumbered by their index in that array.
     *
     * @param local maps a node to its index in {@code members}, or to -1 if it is not there
     */
    Adjacency among(int[] members, IntUnaryOperator local) {
        Builder builder = new Builder();
        for (int i = 0; i < members.length; i++) {
            for (int e = start[members[i]]; e < start[members[i] + 1]; e++) {
                int to = local.applyAsInt(target[e]);
                if (to >= 0) builder.add(i, to, level[e]);
            }
        }
        return builder.build(members.length);
    }

    /** Returns every edge in both directions. */
    Adjacency undirected() {
        Builder builder = new Builder();
        for (int n = 0; n < nodes(); n++) {
            for (int e = start[n]; e < start[n + 1]; e++) {
                builder.add(n, target[e], level[e]);
                builder.add(target[e], n, level[e]);
            }
        }
        return builder.build(nodes());
    }

    /**
     * Contracts each group of nodes to one node, and returns the edges between different groups. Original self-edges
     * are kept if {@code selfEdges} is set.
     */
    Adjacency between(int[] group, int groups, boolean selfEdges) {
        Builder builder = new Builder();
        for (int n = 0; n < nodes(); n++) {
            for (int e = start[n]; e < start[n + 1]; e++) {
                if (group[n] != group[target[e]] || (selfEdges && target[e] == n))
                    builder.add(group[n], group[target[e]], level[e]);
            }
        }
        return builder.build(groups);
    }
}
