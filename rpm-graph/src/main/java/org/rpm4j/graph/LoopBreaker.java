package org.rpm4j.graph;

/**
 * Chooses a feedback arc set: the edges to drop so that one strongly connected component becomes acyclic.
 *
 * <p>An edge may be dropped only if it lies on a cycle with no weaker edge. The other edges form no cycle, since the
 * weakest edge of any cycle is droppable. The choice among droppable edges is greedy, following Eades, Lin and Smyth
 * ("A fast and effective heuristic for the feedback arc set problem", 1993). Dropped edges that close no cycle are then
 * restored.
 */
final class LoopBreaker {
    private static final int LEVELS = 3;
    /** The maximum number of edge visits for restoring edges, which takes one graph search per dropped edge. */
    private static final long RESTORE_BUDGET = 20_000_000;

    private static final int SCORE_RANGE = 1 << 27;

    private final Adjacency out;
    private final Adjacency in;
    private final int[][] loopAt = new int[LEVELS][];
    /**
     * The number of unplaced dependencies of each node: one row per strength level, and a last row for edges that
     * cannot be dropped.
     */
    private final int[][] waiting;

    private LoopBreaker(Adjacency component) {
        out = component.filtered((from, e) -> component.target[e] != from);
        in = out.reversed();
        for (int level = 0; level < LEVELS; level++) {
            int least = level;
            loopAt[level] = new Components(out.filtered((from, e) -> out.level[e] >= least)).of;
        }
        waiting = new int[LEVELS + 1][out.nodes()];
    }

    static Adjacency withoutLoops(Adjacency component) {
        LoopBreaker breaker = new LoopBreaker(component);
        boolean[] dropped = breaker.drop();
        breaker.restore(dropped);
        return breaker.out.filtered((from, e) -> !dropped[e]);
    }

    private int slot(int from, int to, int level) {
        return loopAt[level][from] == loopAt[level][to] ? level : LEVELS;
    }

    private boolean[] drop() {
        LongHeap candidates = new LongHeap();
        for (int n = 0; n < out.nodes(); n++) {
            for (int e = out.start[n]; e < out.start[n + 1]; e++) waiting[slot(n, out.target[e], out.level[e])][n]++;
            offer(n, candidates);
        }
        boolean[] placed = new boolean[out.nodes()];
        boolean[] dropped = new boolean[out.target.length];
        while (!candidates.isEmpty()) {
            int node = (int) candidates.pop();
            if (placed[node]) continue;
            placed[node] = true;
            for (int e = out.start[node]; e < out.start[node + 1]; e++) dropped[e] = !placed[out.target[e]];
            for (int e = in.start[node]; e < in.start[node + 1]; e++) {
                int dependent = in.target[e];
                waiting[slot(dependent, node, in.level[e])][dependent]--;
                if (!placed[dependent]) offer(dependent, candidates);
            }
        }
        return dropped;
    }

    /**
     * Ranks a node by the strongest edge that placing it next would drop, then by edges dropped minus edges satisfied.
     */
    private void offer(int node, LongHeap candidates) {
        if (waiting[LEVELS][node] > 0) return;
        int strongest = LEVELS - 1;
        while (strongest >= 0 && waiting[strongest][node] == 0) strongest--;
        long score = strongest < 0
                ? 0
                : SCORE_RANGE
                        + Math.max(-SCORE_RANGE, Math.min(SCORE_RANGE - 1, waiting[strongest][node] - in.degree(node)));
        candidates.add(((strongest + 1L) << 60) | (score << 32) | node);
    }

    /** Restores each dropped edge that closes no cycle, strongest first. */
    private void restore(boolean[] dropped) {
        long budget = Math.min(RESTORE_BUDGET, 2000L * dropped.length);
        int[] seen = IntList.filled(out.nodes(), -1);
        IntList stack = new IntList();
        for (int level = LEVELS - 1; level >= 0; level--) {
            for (int from = 0; from < out.nodes(); from++) {
                for (int edge = out.start[from]; edge < out.start[from + 1] && budget > 0; edge++) {
                    if (!dropped[edge] || out.level[edge] != level) continue;
                    stack.clear();
                    stack.add(out.target[edge]);
                    while (stack.size() > 0 && seen[from] != edge) {
                        int node = stack.pop();
                        budget -= 1 + out.degree(node);
                        for (int e = out.start[node]; e < out.start[node + 1]; e++) {
                            if (dropped[e] || seen[out.target[e]] == edge) continue;
                            seen[out.target[e]] = edge;
                            stack.add(out.target[e]);
                        }
                    }
                    dropped[edge] = seen[from] == edge;
                }
            }
        }
    }
}
