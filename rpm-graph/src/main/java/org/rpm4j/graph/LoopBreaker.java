package org.rpm4j.graph;

/**
 * Chooses the edges to drop from one strongly connected component.
 *
 * <p>An edge may be dropped only if it lies on a cycle with no weaker edge. The other edges form no cycle, since the
 * weakest edge of any cycle is droppable. Among the droppable ones the choice is greedy, after Eades, Lin and Smyth ("A
 * fast and effective heuristic for the feedback arc set problem", 1993), and then edges are put back where they can be.
 */
final class LoopBreaker {
    private static final int LEVELS = 3;
    /** Edge visits for putting edges back, beyond a few for each edge. That is a search for each, so it is bounded. */
    private static final long RESTORE_BUDGET = 20_000_000;

    private static final int SCORE_RANGE = 1 << 27;

    private final Links out;
    private final Links in;
    private final int[][] loopAt = new int[LEVELS][];
    /** For each level, and last for edges that must stay, how many dependencies each node still waits for. */
    private final int[][] waiting;

    private LoopBreaker(Links component) {
        out = component.filtered((from, e) -> component.target[e] != from);
        in = out.reversed();
        for (int level = 0; level < LEVELS; level++) {
            int least = level;
            loopAt[level] = new Components(out.filtered((from, e) -> out.level[e] >= least)).of;
        }
        waiting = new int[LEVELS + 1][out.nodes()];
    }

    static Links withoutLoops(Links component) {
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

    /** Ranks a node by the strongest edge that placing it would drop, then by edges dropped less edges served. */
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

    /** Puts back, strongest first, each edge that closes no cycle. */
    private void restore(boolean[] dropped) {
        long budget = Math.min(RESTORE_BUDGET, 2000L * dropped.length);
        int[] seen = Ints.filled(out.nodes(), -1);
        Ints stack = new Ints();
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
