package org.rpm4j.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds a small feedback vertex set: nodes whose removal makes a strongly connected component acyclic. Finding the
 * minimum set is NP-hard. This class applies the exact reductions of Levy and Low ("A contraction algorithm for finding
 * small cycle cutsets", 1988), picks the node with the highest product of in-degree and out-degree whenever no
 * reduction applies, and finally prunes redundant nodes from the set.
 */
final class FeedbackVertexSet {
    /** The maximum number of edge visits for pruning, which takes one graph search per chosen node. */
    private static final long PRUNE_BUDGET = 500_000_000;

    private final Adjacency links;
    private final List<Set<Integer>> out = new ArrayList<>();
    private final List<Set<Integer>> in = new ArrayList<>();
    private final boolean[] removed;
    private final IntList changed = new IntList();
    private final BitSet rescore = new BitSet();
    private final LongHeap best = new LongHeap();
    private final IntList chosen = new IntList();

    private FeedbackVertexSet(Adjacency links) {
        this.links = links;
        removed = new boolean[links.nodes()];
        for (int n = 0; n < links.nodes(); n++) {
            out.add(new LinkedHashSet<>());
            in.add(new LinkedHashSet<>());
            changed.add(n);
        }
        for (int n = 0; n < links.nodes(); n++) {
            for (int to : links.targets(n)) link(n, to);
        }
    }

    /** Returns a feedback vertex set of a whole graph, in ascending order. */
    static int[] of(Adjacency graph) {
        // A node with a self-edge is in every feedback set, and removing those first leaves far smaller components.
        BitSet chosen = new BitSet();
        for (int n = 0; n < graph.nodes(); n++) chosen.set(n, graph.find(n, n) >= 0);
        Components components = new Components(graph.filtered((from, e) -> !chosen.get(from)));
        for (int c = 0; c < components.count; c++) {
            if (components.size(c) == 1) continue;
            int[] members = components.members(c);
            FeedbackVertexSet search = new FeedbackVertexSet(components.inside(c));
            search.choose();
            search.prune().stream().forEach(local -> chosen.set(members[local]));
        }
        return chosen.stream().toArray();
    }

    private void link(int from, int to) {
        out.get(from).add(to);
        in.get(to).add(from);
    }

    private void choose() {
        reduce();
        while (!best.isEmpty()) {
            long key = best.pop();
            if (removed[(int) key] || key != key((int) key)) continue;
            chosen.add((int) key);
            remove((int) key);
            reduce();
        }
    }

    private long key(int node) {
        long score = Math.min((long) in.get(node).size() * out.get(node).size(), Integer.MAX_VALUE);
        return (-score << 32) | node;
    }

    private void reduce() {
        while (changed.size() > 0) {
            int node = changed.pop();
            if (removed[node]) continue;
            if (out.get(node).contains(node)) {
                chosen.add(node);
                remove(node);
            } else if (in.get(node).size() <= 1 || out.get(node).size() <= 1) {
                // Every cycle through this node also passes through its only predecessor or successor, which is at
                // least as good a choice.
                for (int from : in.get(node)) out.get(node).forEach(to -> link(from, to));
                remove(node);
            } else {
                rescore.set(node);
            }
        }
        rescore.stream().forEach(node -> best.add(key(node)));
        rescore.clear();
    }

    private void remove(int node) {
        removed[node] = true;
        out.get(node).remove(node);
        in.get(node).remove(node);
        for (int to : out.get(node)) {
            in.get(to).remove(node);
            changed.add(to);
        }
        for (int from : in.get(node)) {
            out.get(from).remove(node);
            changed.add(from);
        }
    }

    private BitSet prune() {
        BitSet kept = new BitSet();
        for (int i = 0; i < chosen.size(); i++) kept.set(chosen.get(i));
        int[] seen = IntList.filled(links.nodes(), -1);
        IntList stack = new IntList();
        long work = 0;
        while (chosen.size() > 0 && work < PRUNE_BUDGET) {
            int candidate = chosen.pop();
            kept.clear(candidate);
            stack.clear();
            stack.add(candidate);
            while (stack.size() > 0 && seen[candidate] != candidate) {
                int node = stack.pop();
                work += links.degree(node);
                for (int e = links.start[node]; e < links.start[node + 1]; e++) {
                    int next = links.target[e];
                    if (kept.get(next) || seen[next] == candidate) continue;
                    seen[next] = candidate;
                    stack.add(next);
                }
            }
            kept.set(candidate, seen[candidate] == candidate);
        }
        return kept;
    }
}
