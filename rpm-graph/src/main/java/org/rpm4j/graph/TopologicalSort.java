package org.rpm4j.graph;

import java.util.Arrays;

/** Topological sorting by Kahn's algorithm: of the nodes that are ready, the one with the lowest rank goes next. */
final class TopologicalSort {
    private TopologicalSort() {}

    /** Returns the nodes in order, or fewer than all if there is a cycle. Takes O(E + V log V) time. */
    static int[] sort(Adjacency out, Adjacency in, int[] rank) {
        int[] waiting = new int[out.nodes()];
        LongHeap ready = new LongHeap();
        for (int n = 0; n < waiting.length; n++) {
            waiting[n] = out.degree(n);
            if (waiting[n] == 0) ready.add(((long) rank[n] << 32) | n);
        }
        int[] order = new int[waiting.length];
        int done = 0;
        while (!ready.isEmpty()) {
            int node = (int) ready.pop();
            order[done++] = node;
            for (int e = in.start[node], end = in.start[node + 1]; e < end; e++) {
                int dependent = in.target[e];
                if (--waiting[dependent] == 0) ready.add(((long) rank[dependent] << 32) | dependent);
            }
        }
        return done == order.length ? order : Arrays.copyOf(order, done);
    }

    /** Returns all nodes in order, keeping each strongly connected component together. */
    static int[] sortBreakingLoops(Adjacency out, Adjacency in, int[] rank) {
        int[] order = sort(out, in, rank);
        if (order.length == out.nodes()) return order;
        Components components = new Components(out);
        int[] blockRank = IntList.filled(components.count, Integer.MAX_VALUE);
        for (int n = 0; n < rank.length; n++)
            blockRank[components.of[n]] = Math.min(blockRank[components.of[n]], rank[n]);
        Adjacency blocks = out.between(components.of, components.count, false);
        IntList result = new IntList();
        for (int block : sort(blocks, blocks.reversed(), blockRank)) {
            int[] members = components.members(block);
            if (members.length == 1) {
                result.add(members[0]);
                continue;
            }
            int[] localRank = Arrays.stream(members).map(member -> rank[member]).toArray();
            Adjacency kept = LoopBreaker.withoutLoops(components.inside(block));
            for (int local : sort(kept, kept.reversed(), localRank)) result.add(members[local]);
        }
        return result.toArray();
    }
}
