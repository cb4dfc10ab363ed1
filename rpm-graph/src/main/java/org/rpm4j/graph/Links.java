package org.rpm4j.graph;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The edges of a graph in one direction: those of node n are at {@code start[n]} up to {@code start[n + 1]}, by target. */
final class Links {
    final int[] start;
    final int[] target;
    /** Each edge's {@link Strength#level}. */
    final byte[] level;

    private Links(int[] start, int[] target, byte[] level) {
        this.start = start;
        this.target = target;
        this.level = level;
    }

    /** Picks edges by their source and their place in {@link #target}. */
    @FunctionalInterface
    interface Filter {
        boolean keeps(int from, int edge);
    }

    /** Collects edges in any order. An edge added again keeps the higher level. */
    static final class Builder {
        private final Ints from = new Ints();
        private final Ints to = new Ints();
        private byte[] levels = new byte[16];

        void add(int source, int target, byte level) {
            if (from.size() == levels.length) levels = Arrays.copyOf(levels, levels.length * 2);
            levels[from.size()] = level;
            from.add(source);
            to.add(target);
        }

        Links build(int nodes) {
            // Two counting sorts, by target and then by source, put repeated edges side by side.
            int[] start = new int[nodes + 1];
            for (int e = 0; e < to.size(); e++) start[to.get(e) + 1]++;
            Links incoming = allocate(start);
            int[] next = start.clone();
            for (int e = 0; e < to.size(); e++) incoming.put(next[to.get(e)]++, from.get(e), levels[e]);
            return incoming.reversed().withoutRepeats();
        }
    }

    /** Turns counts, each one place after its node, into starts. */
    private static Links allocate(int[] start) {
        for (int n = 1; n < start.length; n++) start[n] += start[n - 1];
        return new Links(start, new int[start[start.length - 1]], new byte[start[start.length - 1]]);
    }

    private void put(int edge, int to, byte strength) {
        target[edge] = to;
        level[edge] = strength;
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

    /** Returns the place of an edge, or a negative number. */
    int find(int from, int to) {
        return Arrays.binarySearch(target, start[from], start[from + 1], to);
    }

    Links reversed() {
        int[] counts = new int[start.length];
        for (int to : target) counts[to + 1]++;
        Links result = allocate(counts);
        int[] next = counts.clone();
        for (int n = 0; n < nodes(); n++) {
            for (int e = start[n]; e < start[n + 1]; e++) result.put(next[target[e]]++, n, level[e]);
        }
        return result;
    }

    private Links withoutRepeats() {
        for (int n = 0; n < nodes(); n++) {
            for (int e = start[n] + 1; e < start[n + 1]; e++) {
                if (target[e] == target[e - 1] && level[e - 1] > level[e]) level[e] = level[e - 1];
            }
        }
        return filtered((from, e) -> e + 1 == start[from + 1] || target[e] != target[e + 1]);
    }

    Links filtered(Filter filter) {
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
                : new Links(starts, Arrays.copyOf(targets, kept), Arrays.copyOf(levels, kept));
    }

    /**
     * Returns the edges among some nodes, renumbered by their place in {@code members}.
     *
     * @param local gives a member's place, and -1 for any other node
     */
    Links among(int[] members, IntUnaryOperator local) {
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
    Links undirected() {
        Builder builder = new Builder();
        for (int n = 0; n < nodes(); n++) {
            for (int e = start[n]; e < start[n + 1]; e++) {
                builder.add(n, target[e], level[e]);
                builder.add(target[e], n, level[e]);
            }
        }
        return builder.build(nodes());
    }

    /** Returns the edges between different groups of nodes, and if asked those from a node to itself. */
    Links between(int[] group, int groups, boolean selfEdges) {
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
