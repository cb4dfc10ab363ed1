package org.rpm4j.graph;

import java.util.Arrays;

/**
 * Finds strongly connected components with an iterative form of Tarjan's algorithm ("Depth-first search and linear
 * graph algorithms", 1972). Components are numbered dependencies first. Takes O(V + E) time.
 */
final class Components {
    private final Adjacency links;
    /** Each node's component. */
    final int[] of;

    final int count;
    private final int[] start;
    private final int[] members;
    /** Each node's index among the members of its component. */
    private final int[] place;

    Components(Adjacency links) {
        this.links = links;
        int size = links.nodes();
        of = new int[size];
        count = label();
        start = new int[count + 1];
        place = new int[size];
        for (int n = 0; n < size; n++) place[n] = start[of[n] + 1]++;
        for (int c = 0; c < count; c++) start[c + 1] += start[c];
        members = new int[size];
        for (int n = 0; n < size; n++) members[start[of[n]] + place[n]] = n;
    }

    private int label() {
        int size = links.nodes();
        // Tarjan's low-link: 0 before a node is visited, then the earliest visit that it reaches, and MAX_VALUE once
        // it is assigned to a component.
        int[] low = new int[size];
        int[] path = new int[size];
        int[] pathEdge = new int[size];
        int[] pathVisit = new int[size];
        int[] open = new int[size];
        int opened = 0;
        int visits = 0;
        int components = 0;
        for (int root = 0; root < size; root++) {
            int depth = -1;
            int enter = low[root] == 0 ? root : -1;
            while (enter >= 0 || depth >= 0) {
                if (enter >= 0) {
                    path[++depth] = enter;
                    pathEdge[depth] = links.start[enter];
                    low[enter] = ++visits;
                    pathVisit[depth] = visits;
                    open[opened++] = enter;
                    enter = -1;
                }
                int node = path[depth];
                int least = low[node];
                int edge = pathEdge[depth];
                for (int end = links.start[node + 1]; edge < end; edge++) {
                    int reached = low[links.target[edge]];
                    if (reached == 0) {
                        enter = links.target[edge];
                        break;
                    }
                    least = Math.min(least, reached);
                }
                low[node] = least;
                pathEdge[depth] = edge;
                if (enter < 0 && least == pathVisit[depth--]) {
                    do {
                        of[open[--opened]] = components;
                        low[open[opened]] = Integer.MAX_VALUE;
                    } while (open[opened] != node);
                    components++;
                }
            }
        }
        return components;
    }

    int size(int component) {
        return start[component + 1] - start[component];
    }

    /** Returns the nodes of a component in ascending order. */
    int[] members(int component) {
        return Arrays.copyOfRange(members, start[component], start[component + 1]);
    }

    boolean isLoop(int component) {
        int first = members[start[component]];
        return size(component) > 1 || links.find(first, first) >= 0;
    }

    /** Returns the edges inside a component, with nodes renumbered by their index in {@link #members}. */
    Adjacency inside(int component) {
        return inside(component, links);
    }

    /** Returns the edges that another graph over the same nodes has inside a component. */
    Adjacency inside(int component, Adjacency other) {
        return other.among(members(component), node -> of[node] == component ? place[node] : -1);
    }
}
