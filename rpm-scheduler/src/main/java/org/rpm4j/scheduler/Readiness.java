package org.rpm4j.scheduler;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tracks which nodes of a plan are available, and passes freshness up from those that are. */
final class Readiness {
    private final int[] waitingFor;
    private final boolean[] planned;
    private final @Nullable Freshness[] available;
    private final Deque<BuildNode> unblocked = new ArrayDeque<>();

    Readiness(int capacity, List<BuildNode> nodes) {
        waitingFor = new int[capacity];
        planned = new boolean[capacity];
        available = new Freshness[capacity];
        for (BuildNode node : nodes) {
            planned[node.id] = true;
            waitingFor[node.id] = node.needs.size();
            if (node.needs.isEmpty()) unblocked.add(node);
        }
    }

    /** Returns the next node whose dependencies have all become available, or null. */
    @Nullable
    BuildNode next() {
        return unblocked.poll();
    }

    boolean isPlanned(BuildNode node) {
        return node.id < planned.length && planned[node.id];
    }

    boolean isAvailable(BuildNode node) {
        return isPlanned(node) && available[node.id] != null;
    }

    /** Returns the rebuilds below a node whose dependencies are available. */
    Freshness below(BuildNode node) {
        Freshness all = Freshness.NONE;
        for (BuildNode needed : node.needs) {
            Freshness own = available[needed.id];
            // Each step from one package to another ages it; the steps to its own build and through a meta node do not.
            if (own != null)
                all = all.with(node.type == NodeType.RUN && !needed.source.equals(node.source) ? own.aged() : own);
        }
        return all;
    }

    void makeAvailable(BuildNode node, Freshness freshness) {
        if (!isPlanned(node) || available[node.id] != null) return;
        available[node.id] = freshness;
        for (BuildNode dependent : node.neededBy) {
            if (!runsAlongside(dependent, node)) count(dependent);
        }
    }

    /** Lets the test of a build go ahead once that build has started or proved needless. */
    void letTestStart(BuildNode build) {
        build.neededBy.stream()
                .filter(dependent -> runsAlongside(dependent, build))
                .forEach(this::count);
    }

    private static boolean runsAlongside(BuildNode dependent, BuildNode needed) {
        return dependent.type == NodeType.TEST && needed.type == NodeType.BUILD;
    }

    private void count(BuildNode dependent) {
        if (isPlanned(dependent) && --waitingFor[dependent.id] == 0) unblocked.add(dependent);
    }
}
